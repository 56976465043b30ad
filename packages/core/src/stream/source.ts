import { type Chunks, copyOf, NO_BYTES, owned } from "../base/bytes.ts";
import {
  after,
  drain,
  iterate,
  type MaybePromise,
  type Puller,
  pullerOf,
  run,
  type Steps,
  wait,
} from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import { expire, lent, spoils } from "../base/rehearsal.ts";
import { type RandomAccess, type Seekable, seekableOf } from "./random-access.ts";

// Reads start small, because the next step may be a skip, and double while reading stays sequential.
const FIRST_READ_SIZE = 16 * 1024;
const LARGEST_READ_SIZE = 1024 * 1024;

/**
 * Peek, consume and skip over chunks of any size. Methods answer without a promise when the bytes are buffered.
 * Returned bytes are the caller's own, but for `window`. Only one call may be pending at a time.
 */
export class Source {
  /** How many bytes have been consumed or skipped. */
  position = 0;
  /** The error that ended this source, if any. Every later read throws it again. */
  failure: unknown;

  readonly #file?: Seekable;
  readonly #stream?: Puller<Uint8Array>;
  /** The store, or a stream's latest chunk. */
  #buffer = NO_BYTES;
  #start = 0;
  #end = 0;
  /** Its own memory, which is used again and again unless a `window` has shown it. */
  #store = NO_BYTES;
  #isShown = false;
  #readSize = FIRST_READ_SIZE;
  /** A stream's chunk of which only the first `taken` bytes have been appended. */
  #begun?: { chunk: Uint8Array; taken: number };

  constructor(input: Uint8Array | RandomAccess | Chunks);
  /** @internal */
  constructor(input: Uint8Array | Seekable | Chunks);
  constructor(input: Uint8Array | RandomAccess | Seekable | Chunks) {
    if (input instanceof Uint8Array || "readAt" in input || "readInto" in input) this.#file = seekableOf(input);
    else this.#stream = pullerOf(lent(input));
  }

  /** Whether `size`, `seek`, `slice` and `readAt` are available. */
  get seekable(): boolean {
    return this.#file !== undefined;
  }

  get size(): number {
    return this.#random.size;
  }

  get buffered(): number {
    return this.#end - this.#start;
  }

  /** The buffered bytes, for a parser that works in place and then calls `consume`. They stay valid, and are not to be changed. */
  get window(): Uint8Array {
    if (this.buffered === 0) return NO_BYTES;
    this.#makeRoom(0);
    this.#isShown = true;
    return this.look();
  }

  /** @internal Up to `most` buffered bytes. Like all that is lent, they last until this source next buffers more. */
  look(most: number = Infinity): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#start + Math.min(most, this.#end - this.#start));
  }

  /** @internal The length of the buffered line with its LF, or 0 if none ends within `most` bytes. */
  lineLength(most: number, from = 0): number {
    const end = Math.min(this.#start + most, this.#end);
    for (let at = this.#start + from; at < end; at++) if (this.#buffer[at] === 10) return at + 1 - this.#start;
    return 0;
  }

  /** @internal Lends and consumes exactly `length` bytes in pieces, or by default all that is left. */
  lend(length: number = Infinity): Chunks {
    if (length > this.buffered) return iterate(this.#pieces(length));
    return length === 0 ? [] : [this.#take(length)];
  }

  /** @internal The same from `start`. If the input can seek, that may be a place which this source has left. */
  lendFrom(start: number, length: number): Chunks {
    return (this.position === start ? this : this.slice(start, Math.min(length, this.size - start))).lend(length);
  }

  /** Buffers at least `length` bytes. False means that the input ends sooner; what there is, is buffered. */
  fill(length: number): MaybePromise<boolean> {
    return this.buffered >= length || run(this.#fill(length));
  }

  /** The next `length` bytes without consuming them, or fewer at the end of the input. */
  peek(length: number): MaybePromise<Uint8Array> {
    return after(this.fill(length), () => copyOf(this.look(length)));
  }

  /** Passes bytes that are already buffered. */
  consume(length: number): void {
    this.#start += length;
    this.position += length;
  }

  /** Consumes exactly `length` bytes. Check a length that came from the input against a limit first. */
  read(length: number): MaybePromise<Uint8Array> {
    return run(this.#read(length));
  }

  /** Consumes whatever comes next, up to `most` bytes. Empty only at the end of the input. */
  readSome(most: number = Infinity): MaybePromise<Uint8Array> {
    return after(this.buffered > 0 || run(this.#fill(1, most)), () => copyOf(this.#take(most)));
  }

  /** The next line with its LF, not consumed. It lacks the LF if the input ends, or `most` bytes pass, before one. */
  peekLine(most: number): MaybePromise<Uint8Array> {
    return after(this.fillLine(most), (length) => copyOf(this.look(length)));
  }

  /** @internal Buffers what `peekLine` would give, and returns its length. */
  fillLine(most: number): MaybePromise<number> {
    return this.lineLength(most) || run(this.#fillLine(most));
  }

  /** Passes exactly `length` bytes, without reading them where the input can seek. */
  skip(length: number): MaybePromise<void> {
    if (length <= this.buffered) return this.consume(length);
    return this.#file ? this.seek(this.position + length) : drain(this.lend(length));
  }

  skipTo(position: number): MaybePromise<void> {
    return this.skip(position - this.position);
  }

  /** Consumes exactly `length` bytes in pieces, or by default all that is left. */
  chunks(length: number = Infinity): Chunks {
    return owned(this.lend(length));
  }

  /** The next `length` bytes as an entry's content. If the input can seek, they can also be read after it moved on. */
  content(length: number): () => Chunks {
    const start = this.position;
    return () => owned(this.lendFrom(start, length));
  }

  seek(position: number): void {
    if (position > this.size) this.#endedEarly(position - this.size, this.size);
    const index = this.#start + position - this.position;
    if (index >= 0 && index <= this.#end) this.#start = index;
    else {
      if (index < 0 || index > this.#end + FIRST_READ_SIZE) this.#readSize = FIRST_READ_SIZE;
      this.#adopt(NO_BYTES);
    }
    this.position = position;
  }

  /** An independent source over a range of this one, with positions counted from `start`. */
  slice(start: number, length: number = this.size - start): Source {
    this.#checkRange(start, length);
    return new Source({ size: length, readInto: (buffer, position) => this.readInto(buffer, start + position) });
  }

  /** Exactly `length` bytes at `position`. It does not move this source. */
  readAt(position: number, length: number): MaybePromise<Uint8Array> {
    this.#checkRange(position, length);
    const buffer = new Uint8Array(length);
    return after(this.readInto(buffer, position), () => buffer);
  }

  /** @internal The same into the caller's buffer. */
  readInto(buffer: Uint8Array, position: number): MaybePromise<void> {
    this.#checkRange(position, buffer.length);
    const index = this.#start + position - this.position;
    if (index >= 0 && index + buffer.length <= this.#end)
      buffer.set(this.#buffer.subarray(index, index + buffer.length));
    else if (buffer.length > 0) return this.#random.readInto(buffer, position);
  }

  /** Ends the iterator behind this source, so that its clean-up runs. */
  async close(): Promise<void> {
    await this.#stream?.return?.();
  }

  get #random(): Seekable {
    if (!this.#file) throw new ArchiveError("state", "this input cannot seek");
    return this.#file;
  }

  #checkRange(start: number, length: number): void {
    if (start >= 0 && length >= 0 && start + length <= this.size) return;
    if (start >= 0 && start + length >= this.size)
      throw truncation(Math.max(start + length, start) - this.size, this.size);
    throw new ArchiveError("corrupt", "an offset points outside the archive");
  }

  #take(most: number): Uint8Array {
    const bytes = this.look(most);
    this.consume(bytes.length);
    return bytes;
  }

  *#read(length: number): Steps<Uint8Array> {
    if (this.buffered < length && !(yield* this.#fill(length))) this.#endedEarly(length - this.buffered);
    return copyOf(this.#take(length));
  }

  *#fill(length: number, expected = length): Steps<boolean> {
    if (this.failure) throw this.failure;
    try {
      if (this.#begun) this.#takeRest(this.#begun);
      while (this.buffered < length) {
        const missing = length - this.buffered;
        const wanted = Math.max(missing, Math.min(expected, LARGEST_READ_SIZE));
        if (!(yield* this.#file ? this.#readFile(this.#file, wanted) : this.#pull(missing))) return false;
      }
      return true;
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }

  *#readFile(file: Seekable, wanted: number): Steps<boolean> {
    const position = this.position + this.buffered;
    const length = Math.min(Math.max(wanted, this.#readSize), file.size - position);
    this.#readSize = Math.min(this.#readSize * 2, LARGEST_READ_SIZE);
    if (length <= 0) return false;
    this.#makeRoom(length);
    yield file.readInto(this.#buffer.subarray(this.#end, this.#end + length), position);
    this.#end += length;
    return true;
  }

  *#pull(missing: number): Steps<boolean> {
    // What is left of the last chunk expires with the pull.
    if (this.buffered > 0) this.#makeRoom(0);
    else this.#adopt(NO_BYTES);
    const next = yield* wait(this.#stream?.next());
    if (!next || next.done) return false;
    const chunk = next.value;
    // A header that straddles two chunks is no reason to copy all of the second.
    const taken = missing + FIRST_READ_SIZE;
    if (this.buffered > 0 && taken < chunk.length) this.#begun = { chunk, taken };
    this.#append(this.#begun ? chunk.subarray(0, taken) : chunk);
    return true;
  }

  #takeRest({ chunk, taken }: { chunk: Uint8Array; taken: number }): void {
    this.#begun = undefined;
    // What is still buffered of this chunk is given back, so that the chunk can become the buffer.
    const givenBack = Math.min(this.buffered, taken);
    this.#end -= givenBack;
    this.#append(chunk.subarray(taken - givenBack));
  }

  #append(chunk: Uint8Array): void {
    // A plain view, because a Node Buffer is slower to slice and its `slice` does not copy.
    if (this.buffered === 0) this.#adopt(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length));
    else {
      this.#makeRoom(chunk.length);
      this.#buffer.set(chunk, this.#end);
      this.#end += chunk.length;
    }
  }

  #adopt(buffer: Uint8Array, length = buffer.length): void {
    this.#buffer = buffer;
    this.#start = 0;
    this.#end = length;
  }

  /** Has the buffered bytes in the store, with `room` behind them. */
  #makeRoom(room: number): void {
    const [old, kept] = [this.#store, this.look()];
    const rehearses = room > 0 && kept.length < 1024 && spoils();
    if (this.#buffer === old && this.#end + room <= old.length && !rehearses) return;
    // Room for as much again as is kept makes a long run of small chunks linear.
    const needed = 2 * kept.length + room;
    if (this.#isShown || needed > old.length || rehearses) this.#store = new Uint8Array(needed + (needed >>> 4));
    this.#store.set(kept);
    if (this.#store !== old && !this.#isShown) expire(old);
    this.#isShown = false;
    this.#adopt(this.#store, kept.length);
  }

  *#fillLine(most: number): Steps<number> {
    for (let searched = this.buffered; searched < most && (yield* this.#fill(searched + 1)); searched = this.buffered) {
      const length = this.lineLength(most, searched);
      if (length > 0) return length;
    }
    return Math.min(this.buffered, most);
  }

  *#pieces(length: number): Steps<void, Uint8Array> {
    for (let left = length; left > 0; ) {
      const hasMore = this.buffered > 0 || (yield* this.#fill(1, left));
      if (!hasMore) return length === Infinity ? undefined : this.#endedEarly(left);
      const chunk = this.#take(left);
      left -= chunk.length;
      yield chunk;
    }
  }

  #endedEarly(missing: number, offset: number = this.position + this.buffered): never {
    this.failure = truncation(missing, offset);
    throw this.failure;
  }
}

function truncation(missing: number, offset: number): ArchiveError {
  return new ArchiveError("truncated", `the input is truncated: at least ${missing} more bytes were expected`, {
    offset,
    hint: "The file may be an unfinished download or copy.",
  });
}
