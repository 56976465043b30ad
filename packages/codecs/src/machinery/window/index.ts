import { ArchiveError, checkLimit, type Limits } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";

const FIRST_CAPACITY = 4096;
// A small window gets a larger ring, so that few matches straddle its seam.
const SMALLEST_RING = 256 * 1024;
// Below this length a loop beats the call into the engine.
const SHORTEST_BULK_COPY = 32;

export interface WindowOptions {
  /** The window is checked against `decoderMemory` as it grows. A small one of fixed size needs no check. */
  limits?: Limits;
  /** The byte that a match finds before the start of the output. Without it, such a match is corrupt. */
  preset?: number;
}

/**
 * The output of an LZ77 decoder. It remembers the last `size` bytes, and takes memory only as they arrive.
 * Nothing is lost however late `take` is called, but what is pending is held in memory: take about every 256 KiB.
 */
export class OutputWindow {
  readonly size: number;

  readonly #options: WindowOptions;
  #ring = new Uint8Array(FIRST_CAPACITY);
  /** Where the next byte goes; always inside the ring. */
  #at = 0;
  /** Bytes written in earlier laps of the ring. */
  #lapped = 0;
  #taken = 0;
  /** Pending output of earlier laps. */
  #rescued: Uint8Array[] = [];

  constructor(size: number, options: WindowOptions = {}) {
    this.size = size;
    this.#options = options;
  }

  /** How many bytes have been written in all. */
  get total(): number {
    return this.#lapped + this.#at;
  }

  /** How many bytes `take` would return. */
  get pending(): number {
    return this.total - this.#taken;
  }

  literal(byte: number): void {
    this.#ring[this.#at++] = byte;
    if (this.#at === this.#ring.length) this.#makeRoom();
  }

  append(bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length; ) {
      const piece = bytes.subarray(from, from + this.#ring.length - this.#at);
      this.#ring.set(piece, this.#at);
      from += piece.length;
      this.#advance(piece.length);
    }
  }

  /** Repeats `length` bytes from `distance` back, where 1 is the last byte. Throws "corrupt" if that is out of reach. */
  copy(distance: number, length: number): void {
    const at = this.#at;
    if (distance > at || distance > this.size || distance < 1 || at + length >= this.#ring.length) {
      this.#copyInPieces(distance, length);
    } else {
      copyForward(this.#ring, at - distance, at, length);
      this.#at = at + length;
    }
  }

  /** What was written since the last call, as a fresh array that the caller may keep or change. */
  take(): Uint8Array {
    this.#rescuePending();
    this.#taken = this.total;
    return concat(this.#rescued.splice(0));
  }

  #copyInPieces(distance: number, length: number): void {
    const { preset } = this.#options;
    if (!(distance >= 1 && distance <= this.size) || (distance > this.total && preset === undefined)) {
      throw new ArchiveError("corrupt", "the compressed data is damaged: a match starts outside the window");
    }
    let left = length;
    for (; left > 0 && distance > this.total; left--) this.literal(preset ?? 0);
    while (left > 0) {
      const ring = this.#ring;
      const from = this.#at - distance + (distance > this.#at ? ring.length : 0);
      const count = Math.min(left, ring.length - Math.max(from, this.#at));
      copyForward(ring, from, this.#at, count);
      left -= count;
      this.#advance(count);
    }
  }

  #advance(count: number): void {
    this.#at += count;
    if (this.#at === this.#ring.length) this.#makeRoom();
  }

  #makeRoom(): void {
    const capacity = Math.min(this.#at * (this.#at < SMALLEST_RING ? 4 : 2), Math.max(this.size, SMALLEST_RING));
    if (capacity > this.#at) {
      if (this.#options.limits) checkLimit(this.#options.limits, "decoderMemory", Math.min(capacity, this.size));
      const grown = new Uint8Array(capacity);
      grown.set(this.#ring);
      this.#ring = grown;
    } else {
      this.#rescuePending();
      this.#lapped += this.#at;
      this.#at = 0;
    }
  }

  #rescuePending(): void {
    this.#rescued.push(this.#ring.slice(Math.max(this.#taken - this.#lapped, 0), this.#at));
  }
}

/** Copies as if byte by byte, so that a source that runs into its target repeats. */
function copyForward(bytes: Uint8Array, from: number, to: number, length: number): void {
  if (length < SHORTEST_BULK_COPY) {
    for (let i = 0; i < length; i++) bytes[to + i] = bytes[from + i];
  } else if (from >= to) bytes.copyWithin(to, from, from + length);
  else {
    // Each pass doubles the stretch that can be copied at once.
    for (let done = 0; done < length; ) {
      const count = Math.min(to + done - from, length - done);
      bytes.copyWithin(to + done, from, from + count);
      done += count;
    }
  }
}
