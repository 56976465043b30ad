import { ArchiveError, type Source } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { reverseBits } from "./codes.ts";
import { type HuffmanTable, LENGTH_BITS, LENGTH_MASK, LONGEST_CODE } from "./table.ts";

// Keeps bit positions small integers, and the work between refills short, however large the source's chunks are.
const MOST_BYTES_LOADED = 1024 * 1024;

/**
 * Reads bits synchronously from the buffered part of a source. Before each step, ask for the most that it can take:
 *
 *     if (!bits.has(8)) await bits.refill(8);
 *
 * Bits past the end of the input read as zeros. Once one is consumed, `has` is false, and `refill`, `checkEnd` and
 * `release` throw "truncated". So call `checkEnd` before handing out output, and `release` at the end of the stream.
 * A reader over a `Uint8Array` holds all of its input from the start and needs no refill.
 */
export abstract class BitReader {
  protected view: DataView = viewOf(NO_BYTES);
  /** The last index of `view` at which four bytes can be read. */
  protected lastWord = -1;
  /** Counted in bits from the start of `view`. */
  protected cursor = 0;

  readonly #source?: Source;
  #loadedBits = 0;
  #ended = false;

  constructor(input: Source | Uint8Array) {
    if (input instanceof Uint8Array) this.#load(input, true);
    else {
      this.#source = input;
      this.#load(input.window.subarray(0, MOST_BYTES_LOADED), false);
    }
  }

  /** The next `count` bits, 0 to 25, without consuming them. */
  abstract peek(count: number): number;

  /** Consumes `count` bits, 0 to 25. */
  abstract read(count: number): number;

  /** Consumes `count` bits, 0 to 32, as an unsigned number. */
  abstract readWide(count: number): number;

  /** Consumes one code. Throws "corrupt" for one that an incomplete table leaves unassigned. */
  abstract decode(table: HuffmanTable): number;

  skip(count: number): void {
    this.cursor += count;
  }

  alignToByte(): void {
    this.cursor += -this.cursor & 7;
  }

  /** How many bits of the source, or of the array, lie before the next one. */
  get bitPosition(): number {
    return (this.#source?.position ?? 0) * 8 + this.cursor;
  }

  /** How many real bits are loaded. After a refill, fewer than were asked for means that the input ends there. */
  get bitsLeft(): number {
    return this.#loadedBits - this.cursor;
  }

  /** Whether a step that takes up to `byteCount` bytes can go ahead without a refill. */
  has(byteCount: number): boolean {
    const left = this.#loadedBits - this.cursor;
    return left >= byteCount * 8 || (this.#ended && left >= 0);
  }

  /** Makes `has(byteCount)` true. */
  async refill(byteCount: number): Promise<void> {
    this.checkEnd();
    const source = this.#source;
    if (!source) return;
    source.consume(this.cursor >> 3);
    this.cursor &= 7;
    const ended = !(await source.fill(byteCount + 1));
    this.#load(source.window.subarray(0, Math.max(MOST_BYTES_LOADED, byteCount + 1)), ended);
  }

  /** Throws "truncated" if more bits were consumed than the input has. */
  checkEnd(): void {
    if (this.bitsLeft < 0) throw this.#overrun();
  }

  /** Moves the source just past the last byte that bits were taken from. Use it directly then, or `refill` again. */
  release(): void {
    this.checkEnd();
    this.alignToByte();
    if (!this.#source) return;
    this.#source.consume(this.cursor >> 3);
    this.cursor = 0;
    this.#load(NO_BYTES, false);
  }

  /** The error to throw for bits that make no sense: "corrupt", or "truncated" if they came from past the end. */
  corrupt(message: string): ArchiveError {
    if (this.bitsLeft < 0) return this.#overrun();
    return new ArchiveError("corrupt", message, { offset: Math.floor(this.bitPosition / 8) });
  }

  /** Four bytes at `index`, with zeros for those that are not loaded. */
  protected paddedWord(index: number, littleEndian: boolean): number {
    let word = 0;
    for (let i = 0; i < 4 && index + i < this.view.byteLength; i++) {
      word |= this.view.getUint8(index + i) << (littleEndian ? 8 * i : 24 - 8 * i);
    }
    return word;
  }

  /** `ahead` holds the next `LONGEST_CODE` bits, the first one highest. */
  protected decodeLong(table: HuffmanTable, ahead: number): number {
    const entry = table.findLong(ahead);
    if (entry < 0) {
      this.cursor += table.longest;
      throw this.corrupt("the compressed data is damaged: it holds a Huffman code that stands for nothing");
    }
    this.cursor += entry & LENGTH_MASK;
    return entry >> LENGTH_BITS;
  }

  #load(bytes: Uint8Array, ended: boolean): void {
    this.view = viewOf(bytes);
    this.lastWord = bytes.length - 4;
    this.#loadedBits = bytes.length * 8;
    this.#ended = ended;
  }

  #overrun(): ArchiveError {
    if (!this.#ended) return new ArchiveError("state", "a decoder took more bits than it had asked for");
    return new ArchiveError("truncated", "the input is truncated in the middle of compressed data", {
      offset: (this.#source?.position ?? 0) + this.view.byteLength,
      hint: "The file may be an unfinished download or copy.",
    });
  }
}

/** Takes each byte's highest bit first, as LHA, LZX and RAR do. */
export class MsbBitReader extends BitReader {
  peek(count: number): number {
    // Two shifts, because a shift by 32 would be one by 0.
    return (this.#ahead() >>> 1) >>> (31 - count);
  }

  read(count: number): number {
    const value = this.peek(count);
    this.cursor += count;
    return value;
  }

  readWide(count: number): number {
    return count <= 16 ? this.read(count) : this.read(count - 16) * 0x10000 + this.read(16);
  }

  decode(table: HuffmanTable): number {
    const ahead = this.#ahead();
    const entry = table.lookup[ahead >>> (32 - table.lookupBits)];
    if (entry < 0) return this.decodeLong(table, ahead >>> (32 - LONGEST_CODE));
    this.cursor += entry & LENGTH_MASK;
    return entry >> LENGTH_BITS;
  }

  #ahead(): number {
    const index = this.cursor >> 3;
    return (index <= this.lastWord ? this.view.getInt32(index) : this.paddedWord(index, false)) << (this.cursor & 7);
  }
}

/** Takes each byte's lowest bit first, as deflate and compress do. */
export class LsbBitReader extends BitReader {
  peek(count: number): number {
    const index = this.cursor >> 3;
    const word = index <= this.lastWord ? this.view.getInt32(index, true) : this.paddedWord(index, true);
    return (word >> (this.cursor & 7)) & ((1 << count) - 1);
  }

  read(count: number): number {
    const value = this.peek(count);
    this.cursor += count;
    return value;
  }

  readWide(count: number): number {
    return count <= 16 ? this.read(count) : this.read(16) + this.read(count - 16) * 0x10000;
  }

  decode(table: HuffmanTable): number {
    const entry = table.lookup[this.peek(table.lookupBits)];
    if (entry < 0) return this.decodeLong(table, reverseBits(this.peek(LONGEST_CODE), LONGEST_CODE));
    this.cursor += entry & LENGTH_MASK;
    return entry >> LENGTH_BITS;
  }
}
