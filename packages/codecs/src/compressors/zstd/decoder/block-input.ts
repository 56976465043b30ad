// The compressed block in hand. A block is decoded in one synchronous run, so all decoders can share this buffer,
// and the compiler turns a constant buffer into plain loads.
import { damaged, highBit, MAX_BLOCK_SIZE } from "../format.ts";

/** Room on both sides lets a damaged bitstream run a little too far before it is checked. */
export const BLOCK_START = 32;

export const input: Uint8Array = new Uint8Array(BLOCK_START + MAX_BLOCK_SIZE + BLOCK_START);
const view = new DataView(input.buffer);

/** The most bits that one read gives. */
export const MOST_BITS = 25;

/** The bits from a position on, lowest first. Only MOST_BITS of them are valid. */
export const bitsFrom = (position: number): number => view.getInt32(position >> 3, true) >> (position & 7);

export const bitsAt = (position: number, count: number): number => bitsFrom(position) & ~(-1 << count);

/** A bitstream is read backward, from the set bit in its last byte. Returns that bit's position. */
export function findEndMark(start: number, end: number): number {
  if (end <= start || input[end - 1] === 0) throw damaged("a bitstream has no end mark");
  return (end - 1) * 8 + highBit(input[end - 1]);
}

/** Reads the block's headers, forward. */
export class BlockCursor {
  at: number = BLOCK_START;
  end: number;

  constructor(end: number) {
    this.end = end;
  }

  /** Passes `length` bytes and returns where they start. */
  take(length: number): number {
    if (length > this.end - this.at) throw damaged("a section is longer than its block");
    this.at += length;
    return this.at - length;
  }

  byte(): number {
    return input[this.take(1)];
  }

  /** Passes `length` bytes and returns a cursor over them. */
  section(length: number): BlockCursor {
    const section = new BlockCursor(this.at + length);
    section.at = this.take(length);
    return section;
  }
}
