import { type Chunks, copyOf, NO_BYTES, zeros } from "../base/bytes.ts";
import { each, type MaybePromise, run, type Steps } from "../base/driver.ts";
import { expire } from "../base/rehearsal.ts";
import { encodeText } from "../base/text.ts";

const BUFFER_SIZE = 256 * 1024;

// Below this, a copy costs less than a write of its own.
const SMALLEST_PASSED_ON = 64 * 1024;

type Consume = (chunk: Uint8Array) => MaybePromise<void>;

/** Gathers small writes into large chunks, with back-pressure. Await each call before the next. */
export class Sink {
  /** How many bytes have been written. */
  position = 0;

  #consume: Consume;
  #buffer = NO_BYTES;
  #used = 0;

  /** `consume` owns each chunk that it receives. */
  constructor(consume: (chunk: Uint8Array) => MaybePromise<void>) {
    this.#consume = (chunk) => consume(copyOf(chunk));
  }

  /** @internal A sink whose chunks last until `consume` is done. */
  static lending(consume: Consume): Sink {
    const sink = new Sink(consume);
    sink.#consume = consume;
    return sink;
  }

  /** The caller may reuse `bytes` afterwards. */
  write(bytes: Uint8Array): MaybePromise<void> {
    if (bytes.length > this.#buffer.length - this.#used) return run(this.#writeAcross(bytes));
    this.#buffer.set(bytes, this.#used);
    this.#used += bytes.length;
    this.position += bytes.length;
  }

  /** @internal As UTF-8. ASCII goes straight into the buffer. */
  writeText(text: string): MaybePromise<void> {
    const buffer = this.#buffer;
    const start = this.#used;
    const count = text.length;
    if (count > buffer.length - start) return this.write(encodeText(text));
    for (let i = 0; i < count; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) return this.write(encodeText(text));
      buffer[start + i] = code;
    }
    this.#used += count;
    this.position += count;
  }

  /** It is done with each chunk before it takes the next. */
  writeAll(chunks: Chunks): MaybePromise<void> {
    return each(chunks, this.#writeChunk);
  }

  writeZeros(length: number): MaybePromise<void> {
    if (length > this.#buffer.length - this.#used) return this.writeAll(zeros(length));
    this.#buffer.fill(0, this.#used, this.#used + length);
    this.#used += length;
    this.position += length;
  }

  async flush(): Promise<void> {
    return run(this.#passOn());
  }

  readonly #writeChunk = (chunk: Uint8Array): MaybePromise<void> =>
    chunk.length < SMALLEST_PASSED_ON ? this.write(chunk) : run(this.#passOn(chunk));

  /** What is buffered, and then a `large` chunk as it is. */
  *#passOn(large?: Uint8Array): Steps {
    const chunk = this.#buffer.subarray(0, this.#used);
    this.#used = 0;
    if (chunk.length > 0) yield this.#consume(chunk);
    if (this.#used === 0) expire(chunk);
    if (!large) return;
    this.position += large.length;
    yield this.#consume(large);
  }

  *#writeAcross(bytes: Uint8Array): Steps {
    if (bytes.length >= BUFFER_SIZE) return yield* this.#passOn(bytes);
    for (let rest = bytes; rest.length > 0; ) {
      if (this.#used === this.#buffer.length) {
        yield* this.#passOn();
        // It grows, as most outputs are small.
        if (this.#buffer.length < BUFFER_SIZE) this.#buffer = new Uint8Array(this.#buffer.length * 4 || 4096);
      }
      const room = this.#buffer.length - this.#used;
      this.write(rest.subarray(0, room));
      rest = rest.subarray(room);
    }
  }
}
