import { expire } from "@raft-archive/core/contract";

/** Buffers of one size that are used again and again, since a fresh one costs a page fault for every 4 KiB. */
export class Spares {
  readonly size: number;

  readonly #buffers: ArrayBuffer[] = [];

  constructor(size: number) {
    this.size = size;
  }

  /** Room for `length` bytes. It is of the common size unless that is too little, or far too much. */
  take(length: number): Uint8Array<ArrayBuffer> {
    const isCommon = length <= this.size && (length >= this.size / 16 || this.#buffers.length > 0);
    return isCommon
      ? new Uint8Array(this.#buffers.pop() ?? new ArrayBuffer(this.size), 0, length)
      : new Uint8Array(length);
  }

  /** All that have come back, for another thread. */
  takeAll(): Uint8Array<ArrayBuffer>[] {
    return this.#buffers.splice(0).map((buffer) => new Uint8Array(buffer));
  }

  /** For any view of what `take` gave, on whichever thread, once all of its chunks have expired. */
  giveBack({ buffer }: Uint8Array): void {
    if (buffer.byteLength > 0) expire(new Uint8Array(buffer));
    if (buffer.byteLength === this.size) this.#buffers.push(buffer as ArrayBuffer);
  }
}
