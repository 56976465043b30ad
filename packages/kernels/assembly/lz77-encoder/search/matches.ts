// What the match finders have in common. They work on addresses.
import { read32, read64 } from "../../shared/unaligned";
import { DATA } from "../layout";

export const SHORTEST_MATCH: usize = 4;

export enum Format {
  Zstd = 0,
  Lz4 = 1,
  Lzo = 2,
}

export let format: Format = Format.Zstd;
export let maxOffset: usize = 0;
let keyShift: u64 = 0;
let hashShift: u64 = 0;

/** `keyLength` is how many bytes are hashed, 4 to 7. A longer key misses short matches, and is faster. */
export function setRules(newFormat: Format, reach: usize, keyLength: u32, hashBits: u32): void {
  format = newFormat;
  maxOffset = reach;
  keyShift = 64 - 8 * keyLength;
  hashShift = 64 - hashBits;
}

const MIXER: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

/** The factor that drops the bytes beyond a key, and mixes the others into the high bits. @inline */
export function keyMixer(): u64 {
  return MIXER << keyShift;
}

/** Where in a table the key at the start of `bytes` belongs. @inline */
export function slotOf(bytes: u64, mixer: u64): usize {
  return usize((bytes * mixer) >> hashShift) << 2;
}

/** The slot for all eight bytes, in a table of twice the size. @inline */
export function longSlotOf(bytes: u64): usize {
  return usize((bytes * MIXER) >> (hashShift - 1)) << 2;
}

/** The step grows with the bytes since the last match, to hurry over data that does not compress. @inline */
export function stepAfter(missed: usize, patienceBits: usize): usize {
  return 1 + (missed >> patienceBits);
}

/** Where the bytes from `from` on stop being equal to those `offset` before them, or `end`. @inline */
export function matchEnd(from: usize, offset: usize, end: usize): usize {
  let at = from;
  do {
    const difference = read64(at) ^ read64(at - offset);
    if (difference !== 0) {
      at += usize(ctz(difference)) >> 3;
      break;
    }
    at += 8;
  } while (at < end);
  return min(at, end);
}

/** How far back a match at `from` can start, `floor` at the earliest. @inline */
export function matchStart(from: usize, offset: usize, floor: usize): usize {
  const lowest = max(floor, DATA + offset);
  let at = from;
  while (at > lowest && load<u8>(at - 1) === load<u8>(at - 1 - offset)) at--;
  return at;
}

/** @inline */
export function repeatsAt(at: usize, offset: usize): bool {
  return read32(at) === read32(at - offset);
}

// A match is noted as three words.
export const START: usize = 0;
export const LENGTH: usize = 4;
export const DISTANCE: usize = 8;
export const MATCH_SIZE: usize = 12;

/** Returns the place for the next match. @inline */
export function note(match: usize, start: usize, end: usize, offset: usize): usize {
  store<usize>(match, start, START);
  store<usize>(match, end - start, LENGTH);
  store<usize>(match, offset, DISTANCE);
  return match + MATCH_SIZE;
}
