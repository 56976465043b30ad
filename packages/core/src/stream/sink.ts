import { type Chunks, type MaybePromise, NO_BYTES, zeros } from "../base/bytes.ts";
import { isBorrower } from "./lending.ts";

const BUFFER_SIZE = 256 * 1024;

// Below this, a copy costs less than a write of its own.
const SMALLEST_PASSED_ON = 64 * 1024;

/** Gathers small writes into large chunks, with back-pressure. Await each call before the next. */
export class Sink {
  /** How many bytes have been written. */
  position = 0;

  readonly #consume: (chunk: Uint8Array) => MaybePromise<void>;
  readonly #reuses: boolean;
  #buffer = NO_BYTES;
  /** The part of the buffer that has not been passed on. */
  #space = NO_BYTES;
  #used = 0;
  #nextSize = 4096;

  /** `consume` owns each chunk that it receives. */
  constructor(consume: (chunk: Uint8Array) => MaybePromise<void>) {
    this.#consume = consume;
    this.#reuses = isBorrower(consume);
  }

  /** Copies `bytes`, so the caller may reuse them afterwards. */
  write(bytes: Uint8Array): MaybePromise<void> {
    if (bytes.length > this.#space.length - this.#used) return this.#writeAcross(bytes);
    this.#space.set(bytes, this.#used);
    this.#used += bytes.length;
    this.position += bytes.length;
  }

  /** Passes large chunks on without a copy, so they must never change. */
  writeAll(chunks: Chunks): MaybePromise<void> {
    if (!Array.isArray(chunks)) return this.#writeEach(chunks);
    for (let i = 0; i < chunks.length; i++) {
      const pending = this.#writeChunk(chunks[i]);
      if (pending) return pending.then(() => this.#writeEach(chunks.slice(i + 1)));
    }
  }

  writeZeros(length: number): MaybePromise<void> {
    if (length > this.#space.length - this.#used) return this.#writeEach(zeros(length));
    this.#used += length;
    this.position += length;
  }

  async flush(): Promise<void> {
    if (this.#used === 0) return;
    const chunk = this.#space.subarray(0, this.#used);
    this.#space = this.#space.subarray(this.#used);
    this.#used = 0;
    await this.#consume(chunk);
  }

  async #writeEach(chunks: Chunks): Promise<void> {
    for await (const chunk of chunks) await this.#writeChunk(chunk);
  }

  #writeChunk(chunk: Uint8Array): MaybePromise<void> {
    if (chunk.length < SMALLEST_PASSED_ON) return this.write(chunk);
    return this.flush().then(() => {
      this.position += chunk.length;
      return this.#consume(chunk);
    });
  }

  async #writeAcross(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes; rest.length > 0; ) {
      if (this.#used === this.#space.length) {
        await this.flush();
        const canReuse = this.#reuses && this.#buffer.length === this.#nextSize;
        this.#buffer = canReuse ? this.#buffer.fill(0) : new Uint8Array(this.#nextSize);
        this.#space = this.#buffer;
        this.#nextSize = Math.min(this.#nextSize * 4, BUFFER_SIZE);
      }
      const room = this.#space.length - this.#used;
      this.write(rest.subarray(0, room));
      rest = rest.subarray(room);
    }
  }
}
