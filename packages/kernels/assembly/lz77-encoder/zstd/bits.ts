// Bitstreams, lowest bit first. A position is a bit's address, which fits a word as memory stays far below 512 MiB.
import { write64 } from "../../shared/unaligned";

/** Returns the position of a bitstream that starts at byte `at`. */
export function startBits(at: usize): usize {
  store<u8>(at, 0);
  return at << 3;
}

/** Appends `value` in `count` bits, 56 at most, and returns the next position. It clears up to 8 bytes above. @inline */
export function putBits(position: usize, value: u64, count: u32): usize {
  write64(position >> 3, u64(load<u8>(position >> 3)) | (value << u64(position & 7)));
  return position + count;
}

/** The first byte that is free after `position`. */
export function byteAfter(position: usize): usize {
  return (position + 7) >> 3;
}

/** Ends a bitstream that will be read backward, and returns the next free byte. */
export function putEndMark(position: usize): usize {
  return byteAfter(putBits(position, 1, 1));
}

/** Unlike `putBits`, this leaves the bytes behind it alone. Returns the next free byte. */
export function putNumber(at: usize, value: u64, length: usize): usize {
  for (let i: usize = 0; i < length; i++) store<u8>(at + i, u32(value >> u64(8 * i)));
  return at + length;
}
