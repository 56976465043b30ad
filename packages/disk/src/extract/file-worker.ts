// The second thread's side of making small files.
import { type FilePlan, putFile } from "./put-file.ts";

export interface SmallFile {
  path: string;
  plan: FilePlan;
  location: string;
  /** Where its content lies in the batch's slot. */
  start: number;
  end: number;
}

export interface Batch {
  files: SmallFile[];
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
export const planOnWorker = (plan: FilePlan): FilePlan => ({ ...plan, temporary: `${plan.temporary}t` });

/** Only the main thread counts what the disk refuses. */
function handBack(_: unknown, error: unknown): never {
  throw error;
}

function makeFiles({ files, slot, states }: Batch): void {
  for (const [index, { plan, location, start, end }] of files.entries()) {
    if (Atomics.compareExchange(states, index, WAITING, BEGUN) !== WAITING) return;
    try {
      putFile(planOnWorker(plan), slot.subarray(start, end), location, handBack);
      Atomics.store(states, index, MADE);
    } catch {
      Atomics.store(states, index, HANDED_BACK);
    }
    Atomics.notify(states, index);
  }
}

export const createFileMaker = (): { makeFiles: typeof makeFiles } => ({ makeFiles });
