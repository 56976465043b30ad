import { lend } from "@raft-archive/core/internal";

const BUFFER_SIZE = 1024 * 1024;

/** Buffers for a decoder's output that have come back from a consumer that keeps no chunk. */
export class Spares {
  readonly buffers: ArrayBuffer[] = [];

  /** A chunk with the same bytes. One that is long enough lies in a buffer of the common size. */
  copyOf(bytes: Uint8Array): Uint8Array {
    if (bytes.length < BUFFER_SIZE / 2 || bytes.length > BUFFER_SIZE) return bytes.slice();
    const chunk = new Uint8Array(this.buffers.pop() ?? new ArrayBuffer(BUFFER_SIZE), 0, bytes.length);
    chunk.set(bytes);
    return chunk;
  }

  /** Call on the consumer's thread, with what `copyOf` gave. */
  lend(chunk: Uint8Array): Uint8Array {
    if (chunk.buffer.byteLength === BUFFER_SIZE) lend(chunk, () => this.buffers.push(chunk.buffer as ArrayBuffer));
    return chunk;
  }

  /** Copies of the pieces of `bytes`, which may then be overwritten. */
  *chunksOf(bytes: Uint8Array): Generator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += BUFFER_SIZE)
      yield this.lend(this.copyOf(bytes.subarray(at, at + BUFFER_SIZE)));
  }
}
