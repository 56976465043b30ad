// Bits are read highest first. A position is a bit's address, which fits a word as the input lies below 512 MiB.
import { read32 } from "../shared/unaligned";

export let position: usize = 0;

export function moveTo(bit: usize): void {
  position = bit;
}

/** The bits from `bit` on, first one highest. 25 of them are valid. @inline */
export function bitsFrom(bit: usize): u32 {
  return bswap(read32(bit >> 3)) << u32(bit & 7);
}

/** 1 to 25 bits. */
export function readBits(count: u32): u32 {
  position += count;
  return bitsFrom(position - count) >> (32 - count);
}
