// The compressed block in hand. Its headers are read forward, and its bitstreams backward.
// A position is a bit's address, which fits a word as this buffer lies in the first mebibyte.
import { COPY_SLACK } from "../shared/copy";
import { fail, refuse } from "../shared/decoder";
import { highBit, lowBits } from "../shared/numbers";
import { MAX_BLOCK_SIZE } from "../shared/rfc8878";
import { read32, read64 } from "../shared/unaligned";

/**
 * A bitstream is checked after each sequence or round of literals, which take 12 bytes at most. So a damaged one stays
 * within this margin, and whatever it found there is thrown away.
 */
const MARGIN: usize = COPY_SLACK;
export const INPUT: usize = memory.data(i32(MARGIN + MAX_BLOCK_SIZE + MARGIN), 16) + MARGIN;

/** The next byte that no header has taken. */
export let cursor: usize = 0;

export function moveTo(at: usize): void {
  cursor = at;
}

/** Passes `length` bytes, unless that would pass `end`. */
export function take(length: usize, end: usize): bool {
  if (length > end - cursor) return refuse("a section is longer than its block");
  cursor += length;
  return true;
}

/** Up to 25 bits. @inline */
export function bitsAt(position: usize, count: u32): u32 {
  return lowBits(read32(position >> 3) >> u32(position & 7), count);
}

/** The bits from `position` on, of which 57 are valid. @inline */
export function wideBitsAt(position: usize): u64 {
  return read64(position >> 3) >> u64(position & 7);
}

/** A bitstream ends with the highest set bit of its last byte. Returns that bit's position, or FAILED. */
export function findEndMark(start: usize, end: usize): usize {
  if (end <= start || load<u8>(end - 1) === 0) return fail("a bitstream has no end mark");
  return ((end - 1) << 3) + highBit(load<u8>(end - 1));
}
