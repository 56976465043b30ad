// The latest output, in a ring. It is COPY_SLACK longer than a match can reach, so that what a copy spills meets only
// bytes that are out of reach, and has as much room behind it.
import { copyBytes, copyMatch } from "../shared/copy";

export let ringStart: usize = 0;
let ringSize: usize = 0;
let reach: usize = 0;
let hasWrapped: bool = false;

/** With a start and size that are multiples of 16, an address has the same contexts as its position in the stream. */
export function startRing(start: usize, size: usize, longestReach: usize): void {
  ringStart = start;
  ringSize = size;
  reach = longestReach;
  hasWrapped = false;
}

export function wrapRing(): void {
  hasWrapped = true;
}

/** Only for such a distance may a byte be read, which keeps out whatever an earlier stream left. @inline */
export function reaches(to: usize, distance: usize): bool {
  return distance < reach && (distance < to - ringStart || hasWrapped);
}

/** @inline */
function addressOf(to: usize, distance: usize): usize {
  return to - distance - 1 + (distance < to - ringStart ? 0 : ringSize);
}

/** @inline */
export function byteAt(to: usize, distance: usize): u32 {
  return load<u8>(addressOf(to, distance));
}

/** @inline */
export function lastByte(to: usize): u32 {
  return to > ringStart || hasWrapped ? byteAt(to, 0) : 0;
}

/** @inline */
export function copy(to: usize, distance: usize, length: usize): void {
  if (distance < to - ringStart) copyMatch(to, distance + 1, length);
  else copyFromLastLap(to, distance, length);
}

function copyFromLastLap(to: usize, distance: usize, length: usize): void {
  const beforeSeam = distance + 1 - (to - ringStart);
  copyBytes(to, addressOf(to, distance), min(length, beforeSeam));
  if (length > beforeSeam) copyMatch(to + beforeSeam, distance + 1, length - beforeSeam);
}
