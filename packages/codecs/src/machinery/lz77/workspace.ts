import { checkLimit, type Limits } from "@raft-archive/core";
import { allocate, COPY_SLACK, type WideBytes } from "./copy.ts";

const CHUNK_SIZE = 256 * 1024;

/** The most that one byte of lz4 or LZO data can stand for. It bounds what a block's header may ask for. */
export const MOST_EXPANSION = 255;

/** Memory for decoding a block whole. Input and output share it, which leaves a hot loop one view to keep in hand. */
export class Workspace {
  buffer: WideBytes = allocate(0);
  readonly #limits: Limits;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Puts `block` behind room for `outputSize` bytes and returns its start. The first `kept` bytes stay as they are. */
  load(block: Uint8Array, outputSize: number, kept = 0): number {
    const start = outputSize + COPY_SLACK;
    const size = start + block.length + COPY_SLACK;
    if (size > this.buffer.bytes.length) {
      checkLimit(this.#limits, "decoderMemory", size);
      const grown = allocate(Math.min(size + (size >> 2), this.#limits.decoderMemory));
      grown.bytes.set(this.buffer.bytes.subarray(0, kept));
      this.buffer = grown;
    }
    this.buffer.bytes.set(block, start);
    // Damaged input is read a little past its end, and must fail the same way each time.
    this.buffer.bytes.fill(1, start + block.length, size);
    return start;
  }
}

/** Copies of the pieces of `bytes`, which may then be overwritten. */
export function* freshChunks(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.slice(at, at + CHUNK_SIZE);
}
