import { type Chunks, type MaybePromise, NO_BYTES } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import { type Lender, Loans } from "./lending.ts";

/** Bytes of known length that can be read at any position. */
export interface RandomAccess {
  readonly size: number;
  /** Returns exactly `length` bytes. It is never asked for any past `size`. */
  readAt(position: number, length: number): MaybePromise<Uint8Array>;
}

// Reads start small, because the next step may be a skip, and double while reading stays sequential.
const FIRST_READ_SIZE = 16 * 1024;
const LARGEST_READ_SIZE = 1024 * 1024;

let startBorrowing: (source: Source) => void;

/** From now on, `window` and content may be reused once the source has moved on. Bytes of `peek` and `read` still last. */
export function borrowChunks(source: Source): void {
  startBorrowing(source);
}

/**
 * Peek, consume and skip over chunks of any size. Methods answer without a promise when the bytes are buffered.
 * Returned bytes are views that stay valid and must not be changed. Only one call may be pending at a time.
 */
export class Source {
  /** How many bytes have been consumed or skipped. */
  position = 0;
  /** The error that ended this source, if any. Every later read throws it again. */
  failure: unknown;

  readonly #file?: RandomAccess & Lender;
  readonly #stream?: Iterator<Uint8Array> | AsyncIterator<Uint8Array>;
  #buffer = NO_BYTES;
  #start = 0;
  #end = 0;
  #readSize = FIRST_READ_SIZE;
  /** A stream's chunk of which only the first `taken` bytes have been appended. */
  #begun?: { chunk: Uint8Array; taken: number };

  #loans?: Loans;

  static {
    startBorrowing = (source) => {
      source.#loans ??= new Loans();
    };
  }

  constructor(input: Uint8Array | RandomAccess | Chunks) {
    if (input instanceof Uint8Array) {
      this.#file = { size: input.length, readAt: (position, length) => input.subarray(position, position + length) };
    } else if ("readAt" in input) this.#file = input;
    else this.#stream = Symbol.asyncIterator in input ? input[Symbol.asyncIterator]() : input[Symbol.iterator]();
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

  /** The buffered bytes, for a parser that works in place and then calls `consume`. */
  get window(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  /** Buffers at least `length` bytes. False means that the input ends sooner; what there is, is buffered. */
  fill(length: number): MaybePromise<boolean> {
    return this.buffered >= length || this.#fill(length);
  }

  /** The next `length` bytes without consuming them, or fewer at the end of the input. */
  peek(length: number): MaybePromise<Uint8Array> {
    return this.buffered >= length ? this.#lasting(length) : this.#fill(length).then(() => this.#lasting(length));
  }

  /** Passes bytes that are already buffered. */
  consume(length: number): void {
    this.#start += length;
    this.position += length;
  }

  /** Consumes exactly `length` bytes. Check a length that came from the input against a limit first. */
  read(length: number): MaybePromise<Uint8Array> {
    if (this.buffered >= length) return this.#consumed(this.#lasting(length));
    return this.#fill(length).then((filled) =>
      filled ? this.#consumed(this.#lasting(length)) : this.#endedEarly(length - this.buffered),
    );
  }

  /** Consumes whatever comes next, up to `most` bytes. Empty only at the end of the input. */
  readSome(most: number = Infinity): MaybePromise<Uint8Array> {
    return this.buffered > 0 ? this.#take(most) : this.#fill(1, most).then(() => this.#take(most));
  }

  /** The next line with its LF, not consumed. It lacks the LF if the input ends, or `most` bytes pass, before one. */
  peekLine(most: number): MaybePromise<Uint8Array> {
    const end = Math.min(this.#start + most, this.#end);
    for (let at = this.#start; at < end; at++) {
      if (this.#buffer[at] === 10) return this.#lasting(at + 1 - this.#start);
    }
    return this.buffered >= most ? this.#lasting(most) : this.#peekLongLine(most);
  }

  /** Passes exactly `length` bytes, without reading them where the input can seek. */
  skip(length: number): MaybePromise<void> {
    if (length <= this.buffered) return this.consume(length);
    return this.#file ? this.seek(this.position + length) : this.#discard(length);
  }

  skipTo(position: number): MaybePromise<void> {
    return this.skip(position - this.position);
  }

  /** Consumes exactly `length` bytes in pieces, or by default all that is left. */
  chunks(length: number = Infinity): Chunks {
    if (length > this.buffered) return this.#pieces(length);
    return length === 0 ? [] : [this.#take(length)];
  }

  /** The next `length` bytes as an entry's content. If the input can seek, they can also be read after it moved on. */
  content(length: number): () => Chunks {
    const start = this.position;
    return () => (this.position === start ? this : this.slice(start)).chunks(length);
  }

  seek(position: number): void {
    if (position > this.size) this.#endedEarly(position - this.size, this.size);
    const index = this.#start + position - this.position;
    if (index >= 0 && index <= this.#end) this.#start = index;
    else {
      if (index < 0 || index > this.#end + FIRST_READ_SIZE) this.#readSize = FIRST_READ_SIZE;
      this.#buffer = NO_BYTES;
      this.#start = this.#end = 0;
    }
    this.position = position;
  }

  /** An independent source over a range of this one, with positions counted from `start`. */
  slice(start: number, length: number = this.size - start): Source {
    this.#checkRange(start, length);
    return new Source({ size: length, readAt: (position, count) => this.readAt(start + position, count) });
  }

  /** Exactly `length` bytes at `position`. It does not move this source. */
  readAt(position: number, length: number): MaybePromise<Uint8Array> {
    this.#checkRange(position, length);
    const index = this.#start + position - this.position;
    const isBuffered = index >= 0 && index + length <= this.#end;
    if (isBuffered && !this.#loans) return this.#buffer.subarray(index, index + length);
    return length === 0 ? NO_BYTES : this.#random.readAt(position, length);
  }

  /** Ends the iterator behind this source, so that its clean-up runs. */
  async close(): Promise<void> {
    await this.#stream?.return?.();
  }

  get #random(): RandomAccess {
    if (!this.#file) throw new ArchiveError("state", "this input cannot seek");
    return this.#file;
  }

  #checkRange(start: number, length: number): void {
    if (start >= 0 && length >= 0 && start + length <= this.size) return;
    if (start >= 0 && start + length >= this.size)
      throw truncation(Math.max(start + length, start) - this.size, this.size);
    throw new ArchiveError("corrupt", "an offset points outside the archive");
  }

  #view(most: number): Uint8Array {
    return this.#buffer.subarray(this.#start, Math.min(this.#start + most, this.#end));
  }

  #lasting(most: number): Uint8Array {
    return this.#loans?.lasting(this.#view(most)) ?? this.#view(most);
  }

  #take(most: number): Uint8Array {
    return this.#consumed(this.#view(most));
  }

  #consumed(bytes: Uint8Array): Uint8Array {
    this.consume(bytes.length);
    return bytes;
  }

  async #fill(length: number, expected = length): Promise<boolean> {
    if (this.failure) throw this.failure;
    try {
      if (this.#begun) this.#takeRest(this.#begun);
      while (this.buffered < length) {
        const chunk = await this.#nextChunk(Math.max(length - this.buffered, Math.min(expected, LARGEST_READ_SIZE)));
        if (!chunk) return false;
        this.#loans?.note(chunk);
        // A header that straddles two chunks is no reason to copy all of the second.
        const taken = length - this.buffered + FIRST_READ_SIZE;
        if (this.#stream && this.buffered > 0 && taken < chunk.length) this.#begun = { chunk, taken };
        this.#append(this.#begun ? chunk.subarray(0, taken) : chunk);
      }
      return true;
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }

  async #nextChunk(wanted: number): Promise<Uint8Array | undefined> {
    if (!this.#file) {
      const next = await this.#stream?.next();
      return next?.done ? undefined : next?.value;
    }
    const position = this.position + this.buffered;
    const length = Math.min(Math.max(wanted, this.#readSize), this.#file.size - position);
    this.#readSize = Math.min(this.#readSize * 2, LARGEST_READ_SIZE);
    if (length <= 0) return undefined;
    const isLent = this.#loans !== undefined && length === LARGEST_READ_SIZE;
    return (isLent ? this.#file.lendAt?.(position, length) : undefined) ?? this.#file.readAt(position, length);
  }

  #takeRest({ chunk, taken }: { chunk: Uint8Array; taken: number }): void {
    this.#begun = undefined;
    // What is still buffered of this chunk is given back, so that the chunk can become the buffer.
    const givenBack = Math.min(this.buffered, taken);
    this.#end -= givenBack;
    this.#append(chunk.subarray(taken - givenBack));
  }

  #append(chunk: Uint8Array): void {
    const kept = this.buffered;
    if (kept === 0) {
      // A plain view, because a Node Buffer is slower to slice and its `slice` does not copy.
      this.#buffer = new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
      this.#start = 0;
      this.#end = chunk.length;
      return;
    }
    if (this.#end + chunk.length > this.#buffer.length) {
      // Doubling keeps a long run of tiny chunks linear. Earlier views keep the old buffer.
      const grown = new Uint8Array(kept * 2 + chunk.length);
      grown.set(this.window);
      this.#buffer = grown;
      this.#start = 0;
      this.#end = kept;
    }
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }

  async #peekLongLine(most: number): Promise<Uint8Array> {
    for (let searched = this.buffered; searched < most && (await this.#fill(searched + 1)); searched = this.buffered) {
      const end = this.#view(most).indexOf(10, searched);
      if (end >= 0) return this.#lasting(end + 1);
    }
    return this.#lasting(most);
  }

  async #discard(length: number): Promise<void> {
    for await (const _ of this.#pieces(length));
  }

  async *#pieces(length: number): AsyncGenerator<Uint8Array> {
    for (let left = length; left > 0; ) {
      const chunk = await this.readSome(left);
      if (chunk.length === 0) return length === Infinity ? undefined : this.#endedEarly(left);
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
