import type { ReadContext, Source } from "@raft-archive/core";
import { defineTask, Workers } from "@raft-archive/threads";
import { LZMA, LZMA2 } from "../../layout.ts";
import type { Coder, Folder, Span } from "../folders.ts";

const task = defineTask(() => import("./task.ts"));

const MIB = 1024 * 1024;
const BATCH_SIZE = MIB / 2;
const BATCH_FOLDERS = 256;
/** Larger folders are streamed. */
const LARGEST_FOLDER = 32 * MIB;
const MOST_BYTES_AHEAD = 64 * MIB;
const BATCHES_PER_THREAD = 2;

/** The outputs of the coders that have been run already. */
export type Decoded = ReadonlyMap<Coder, Uint8Array>;

/** Folders that are decoded in one job, from `start` to before `end`. */
interface Batch {
  start: number;
  end: number;
  weight: number;
  decoded: Promise<Decoded | undefined>;
}

/**
 * While folders are opened in order, this decodes the next ones on workers. Only LZMA and LZMA2 run there, which is
 * where the time goes. What fails there fails again when its folder is read, so errors come in order.
 */
export class FoldersAhead {
  readonly #folders: Folder[];
  readonly #data: Source;
  readonly #context: ReadContext;
  readonly #workers: Workers<typeof import("./task.ts")>;
  readonly #batches: Batch[] = [];
  /** The folder that a reader in order would open next. */
  #expected?: number;

  constructor(folders: Folder[], data: Source, context: ReadContext) {
    this.#folders = folders;
    this.#data = data;
    this.#context = context;
    this.#workers = new Workers(task, { threads: context.options.threads, smallWork: BATCH_SIZE / 2 });
  }

  /** Call this on opening a folder. */
  decodedFor({ index }: Folder): Promise<Decoded | undefined> | undefined {
    const batches = this.#batches;
    while (batches[0]?.end <= index) batches.shift();
    // One folder may be all that is wanted, but two in a row suggest that the rest will follow.
    if (index === this.#expected && this.#workers.threads > 1) this.#startBatches(batches.at(-1)?.end ?? index);
    this.#expected = index + 1;
    return batches[0]?.start <= index ? batches[0].decoded : undefined;
  }

  close(): void {
    this.#workers.close();
  }

  #startBatches(from: number): void {
    const [batches, folders] = [this.#batches, this.#folders];
    const hasRoom = (next: Folder | undefined): boolean =>
      batches.length < this.#workers.threads * BATCHES_PER_THREAD &&
      weightOf(next) <=
        Math.min(
          LARGEST_FOLDER,
          batches.reduce((left, { weight }) => left - weight, MOST_BYTES_AHEAD),
        );
    for (let start = from, end = from; hasRoom(folders[start]); start = end) {
      let weight = 0;
      do weight += weightOf(folders[end++]);
      while (weight + weightOf(folders[end]) <= BATCH_SIZE && end - start < BATCH_FOLDERS);
      const coders = folders.slice(start, end).flatMap((folder) => folder.coders.filter(canRunAhead));
      batches.push({ start, end, weight, decoded: this.#decode(coders, weight).catch(() => undefined) });
    }
  }

  async #decode(coders: Coder[], size: number): Promise<Decoded> {
    const decoded = new Map<Coder, Uint8Array>();
    if (coders.length === 0) return decoded;
    const spans = coders.map(({ inputs }) => inputs[0] as Span);
    const start = Math.min(...spans.map(({ offset }) => offset));
    const bytes = await this.#data.readAt(start, Math.max(...spans.map(({ offset, size }) => offset + size)) - start);
    const streams = coders.map(({ method, properties, size }, i) => {
      const at = spans[i].offset - start;
      return { method, properties, size, packed: bytes.subarray(at, at + spans[i].size) };
    });
    let output = await this.#workers.run("decodeAll", [streams, this.#context.limits], { size });
    for (const coder of coders) {
      if (coder.size > output.length) break;
      decoded.set(coder, output.subarray(0, coder.size));
      output = output.subarray(coder.size);
    }
    return decoded;
  }
}

/** Packed bytes with a checksum of their own, which is rare, are left to the pipeline that verifies it. */
function canRunAhead({ method, inputs: [input], size }: Coder): boolean {
  return (method === LZMA || method === LZMA2) && size > 0 && !("method" in input) && input.crc === undefined;
}

/** What decoding it ahead would hold in memory: its packed bytes, and the outputs. */
function weightOf(folder: Folder | undefined): number {
  let weight = folder ? 0 : Infinity;
  for (const coder of folder?.coders ?? []) {
    for (const input of coder.inputs) if (!("method" in input)) weight += input.size;
    if (canRunAhead(coder)) weight += coder.size;
  }
  return weight;
}
