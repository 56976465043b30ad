import { RUN_THRESHOLD } from "../format.ts";

const LARGEST_CHUNK = 1024 * 1024;
const MOST_REPEATS = 255;

/** Restores the runs of a block piece by piece, since they can make it fifty times as long. */
export class RunExpander {
  readonly #block: Uint8Array;
  #at = 0;
  #previous = 0;
  #streak = 0;

  constructor(block: Uint8Array) {
    this.#block = block;
  }

  get done(): boolean {
    return this.#at === this.#block.length;
  }

  next(): Uint8Array {
    const block = this.#block;
    const room = Math.min(block.length * 2, LARGEST_CHUNK);
    const chunk = new Uint8Array(room + MOST_REPEATS);
    let at = this.#at;
    let previous = this.#previous;
    let streak = this.#streak;
    let length = 0;
    while (at < block.length && length < room) {
      const byte = block[at++];
      if (streak === RUN_THRESHOLD) {
        // A fresh chunk already holds zeros.
        if (previous === 0) length += byte;
        else for (const end = length + byte; length < end; ) chunk[length++] = previous;
        streak = 0;
      } else {
        // Arithmetic instead of a branch, which the processor would often guess wrong.
        streak = (streak & (((byte ^ previous) - 1) >> 31)) + 1;
        chunk[length++] = previous = byte;
      }
    }
    this.#at = at;
    this.#previous = previous;
    this.#streak = streak;
    return chunk.subarray(0, length);
  }
}
