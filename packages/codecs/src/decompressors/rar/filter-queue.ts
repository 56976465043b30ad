import { concat, NO_BYTES } from "@raft-archive/core/contract";
import { damaged } from "./damaged.ts";

// RAR itself keeps no more than 8,192 waiting. Ours wait a little longer, until the next chunk.
const MOST_WAITING = 65_536;
const MOST_ON_ONE_BLOCK = 8;

/** Returns the restored block, and may change `block` to make it. `position` is the block's offset in the file. */
export type Transform = (block: Uint8Array, position: number) => Uint8Array;

interface Block {
  start: number;
  length: number;
  transforms: Transform[];
}

/** Applies filters to the stretches of a file that they were announced for. The window keeps the unfiltered bytes. */
export class FilterQueue {
  readonly #waiting: Block[] = [];
  #position = 0;
  /** What has arrived of the first waiting block. */
  readonly #pieces: Uint8Array[] = [];

  /** `start` counts from the start of the file. A second filter for the same block takes the first one's result. */
  add(start: number, length: number, transform: Transform): void {
    if (length === 0) return;
    const last = this.#waiting.at(-1);
    if (last?.start === start && last.length === length) {
      if (last.transforms.push(transform) > MOST_ON_ONE_BLOCK) throw damaged("a block has too many filters");
    } else if (last && start < last.start + last.length) throw damaged("two filters overlap");
    else if (this.#waiting.push({ start, length, transforms: [transform] }) > MOST_WAITING) {
      throw damaged("too many filters are waiting");
    }
  }

  /** Takes the next bytes of the file, and returns those that are now final: one chunk at least. */
  pass(chunk: Uint8Array): Uint8Array[] {
    const output: Uint8Array[] = [];
    let finished = 0;
    for (let at = 0; at < chunk.length; ) {
      const block = this.#waiting.at(finished);
      const isInside = block !== undefined && this.#position >= block.start;
      const boundary = !block ? Infinity : isInside ? block.start + block.length : block.start;
      const piece = chunk.subarray(at, Math.min(at + boundary - this.#position, chunk.length));
      at += piece.length;
      this.#position += piece.length;
      (isInside ? this.#pieces : output).push(piece);
      if (!isInside || this.#position < boundary) continue;
      const filtered = concat(this.#pieces.splice(0));
      output.push(block.transforms.reduce((bytes, transform) => transform(bytes, block.start), filtered));
      finished++;
    }
    this.#waiting.splice(0, finished);
    return output.length > 0 ? output : [NO_BYTES];
  }

  checkFinished(): void {
    if (this.#pieces.length > 0) throw damaged("a filter reaches past the end of the file");
  }
}
