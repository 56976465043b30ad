import { ArchiveError } from "@raft-archive/core";
import { pace } from "@raft-archive/core/contract";
import { type Task, Workers, type WorkersOptions } from "@raft-archive/threads";

const COPIED_AT_ONCE = 1024 * 1024;

export interface Compressed {
  compressed: Uint8Array;
  /** The input, so that its buffer returns from the worker. */
  block: Uint8Array;
}

interface Compressing<Settings> {
  compress(block: Uint8Array, settings: Settings): Promise<Compressed>;
}

/** The blocks of all couriers that have not come back. */
let allUnderWay = 0;

/**
 * Takes an encoder's blocks to workers. Left to the pool, each would be copied in one step and into fresh memory, which
 * for a long block holds the event loop, and for a fast codec costs a good part of its work.
 */
export class Courier<Settings> {
  readonly #workers: Workers<Compressing<Settings>>;
  readonly #spares: ArrayBuffer[] = [];
  #underWay = 0;

  constructor(task: Task<Compressing<Settings>>, options: WorkersOptions) {
    this.#workers = new Workers(task, options);
  }

  get threads(): number {
    return this.#workers.threads;
  }

  async compress(block: Uint8Array, settings: Settings): Promise<Uint8Array> {
    this.#underWay++;
    allUnderWay++;
    try {
      return await this.#deliver(block, settings);
    } finally {
      this.#underWay--;
      allUnderWay--;
    }
  }

  async #deliver(block: Uint8Array, settings: Settings): Promise<Uint8Array> {
    // Behind the blocks of many others, a copy would only wait in memory. The pool makes one when its turn has come.
    if (allUnderWay - this.#underWay > 2 * this.threads) this.#spares.length = 0;
    else if (this.threads > 1) {
      const copy = await this.#copyOf(block);
      try {
        const result = await this.#workers.run("compress", [copy, settings], { transfer: [copy.buffer] });
        this.#spares.push(result.block.buffer as ArrayBuffer);
        return result.compressed;
      } catch (error) {
        // The worker died with the copy.
        if (!(error instanceof ArchiveError && error.code === "io")) throw error;
      }
    }
    return (await this.#workers.run("compress", [block, settings])).compressed;
  }

  close(): void {
    this.#workers.close();
  }

  /** Only the last block is shorter than the others, so any spare is long enough. */
  async #copyOf(block: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
    const copy = new Uint8Array(this.#spares.pop() ?? new ArrayBuffer(block.length), 0, block.length);
    for (let at = 0; at < block.length; at += COPIED_AT_ONCE) {
      if (at > 0) await pace();
      copy.set(block.subarray(at, at + COPIED_AT_ONCE), at);
    }
    return copy;
  }
}
