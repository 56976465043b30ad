// The second thread's side of making small files.
import { type FilePlan, putFile, type Seconds } from "./put-file.ts";

/** One file. Its content lies in the slot from the end of the one before to `end`. JSON has null for undefined. */
type Order = [
  location: string,
  temporary: string,
  end: number,
  permissions: number,
  mode: number | null,
  owner: NonNullable<FilePlan["owner"]> | null,
  atime: Seconds | null,
  mtime: Seconds | null,
];

export interface Batch {
  /** An array of orders as JSON, which crosses to a thread several times as fast as objects do. */
  orders: string;
  /** Shared. */
  slot: Uint8Array;
  /** Shared, one for each file. The thread that moves a file on from `WAITING` is the one that makes it. */
  states: Int32Array;
}

export const WAITING = 0;
export const BEGUN = 1;
export const MADE = 2;
/** The main thread makes it, or finds out why that cannot be done. */
export const HANDED_BACK = 3;

/** Each thread has its own temporary name, as both may be at work in one directory. */
export const temporaryOnWorker = (temporary: string): string => `${temporary}t`;

export function orderOf(plan: FilePlan, location: string, end: number): Order {
  const { temporary, permissions, mode = null, owner = null, atime = null, mtime = null } = plan;
  return [location, temporary, end, permissions, mode, owner, atime, mtime];
}

/** Only the main thread counts what the disk refuses. */
function handBack(_: unknown, error: unknown): never {
  throw error;
}

function makeFiles({ orders, slot, states }: Batch): void {
  let start = 0;
  for (const [index, order] of (JSON.parse(orders) as Order[]).entries()) {
    if (Atomics.compareExchange(states, index, WAITING, BEGUN) !== WAITING) return;
    const [location, temporary, end, permissions, mode, owner, atime, mtime] = order;
    const plan = {
      temporary: temporaryOnWorker(temporary),
      permissions,
      mode: mode ?? undefined,
      owner: owner ?? undefined,
      atime: atime ?? undefined,
      mtime: mtime ?? undefined,
    };
    const content = slot.subarray(start, end);
    start = end;
    try {
      putFile(plan, content, location, handBack);
      Atomics.store(states, index, MADE);
    } catch {
      Atomics.store(states, index, HANDED_BACK);
    }
    Atomics.notify(states, index);
  }
}

export const createFileMaker = (): { makeFiles: typeof makeFiles } => ({ makeFiles });
