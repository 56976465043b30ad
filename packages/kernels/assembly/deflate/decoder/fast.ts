// The loop that does nearly all the work, away from the ends of the buffers. It leaves whatever is unusual unread,
// for the careful step.

import { read64 } from "../../shared/unaligned";
import { LONGEST_MATCH } from "../rfc1951";
import { DISTANCE_BITS, IS_LITERAL, IS_LONG, IS_RARE, LITLEN_BITS, lookUpLong, lookUpShort, valueIn } from "./codes";
import { cursor, DISTANCE_CODE, LITLEN_CODE, state } from "./state";

const VECTOR: u32 = 16;
/** A turn refills once, by reading eight bytes from where it stands. */
const INPUT_MARGIN: usize = 8;
/** A turn writes three literals or one match, and a match's last two vectors may run past its end. */
const OUTPUT_MARGIN: usize = LONGEST_MATCH + 2 * VECTOR;
/** An engine swaps in optimized code only between calls, so no call is long. */
const MOST_OUTPUT: usize = 32 * 1024;

/** For each distance below 16: which byte of the pattern each lane of a vector takes. */
const PATTERNS = memory.data(VECTOR * VECTOR, 16);
/** For each distance below 16: the most bytes of a vector that are whole repeats. */
const STRIDES = memory.data(VECTOR);

export function preparePatterns(): void {
  for (let distance: u32 = 1; distance < VECTOR; distance++) {
    for (let lane: u32 = 0; lane < VECTOR; lane++) store<u8>(distance * VECTOR + lane, lane % distance, PATTERNS);
    store<u8>(distance, VECTOR - (VECTOR % distance), STRIDES);
  }
}

export function hasMargins(): bool {
  return cursor.inputEnd - cursor.input > INPUT_MARGIN && cursor.outputEnd - cursor.output > OUTPUT_MARGIN;
}

/** Needs `hasMargins`. */
export function decodeQuickly(): void {
  let input = cursor.input;
  let output = cursor.output;
  let bits = state.bits;
  // Whole entries are subtracted from this, so only its lowest six bits count.
  let bitCount = state.bitCount;
  const inputLimit = cursor.inputEnd - INPUT_MARGIN;
  const outputLimit = min(cursor.outputEnd - OUTPUT_MARGIN, output + MOST_OUTPUT);
  // A refill makes all 64 bits true input, though it counts only 56 to 63. A turn uses at most 48, so the 16 that
  // are left are enough to look up the next entry without waiting for the next refill.
  let entry = lookUpShort(LITLEN_CODE, LITLEN_BITS, bits | (read64(input) << bitCount));
  do {
    bits |= read64(input) << bitCount;
    input += (~bitCount >> 3) & 7;
    bitCount |= 56;

    if (entry & IS_LITERAL) {
      store<u8>(output++, entry >> 16);
      bits >>= entry;
      bitCount -= entry;
      entry = lookUpShort(LITLEN_CODE, LITLEN_BITS, bits);
      if (entry & IS_LITERAL) {
        store<u8>(output++, entry >> 16);
        bits >>= entry;
        bitCount -= entry;
        entry = lookUpShort(LITLEN_CODE, LITLEN_BITS, bits);
      }
      continue;
    }
    if (entry & IS_RARE) {
      if (!(entry & IS_LONG)) break;
      entry = lookUpLong(LITLEN_CODE, LITLEN_BITS, bits);
      continue;
    }

    const rest = bits >> entry;
    let far = lookUpShort(DISTANCE_CODE, DISTANCE_BITS, rest);
    if (far & IS_RARE) {
      if (!(far & IS_LONG)) break;
      // Only the fixed code has unused symbols, and it has no long codes.
      far = lookUpLong(DISTANCE_CODE, DISTANCE_BITS, rest);
    }
    const distance = valueIn(far, rest);
    if (distance > u32(output - cursor.history)) break;
    const length = valueIn(entry, bits);
    bits = rest >> far;
    bitCount -= entry + far;
    entry = lookUpShort(LITLEN_CODE, LITLEN_BITS, bits);
    if (distance >= VECTOR) copyVectors(output, distance, length);
    else repeatPattern(output, distance, length);
    output += length;
  } while (input < inputLimit && output < outputLimit);

  cursor.input = input;
  cursor.output = output;
  state.bitCount = bitCount & 63;
  state.bits = bits & ((u64(1) << state.bitCount) - 1);
}

/** At a distance of a vector or more, each load sees only bytes that are final. @inline */
function copyVectors(output: usize, distance: u32, length: u32): void {
  const from = output - distance;
  v128.store(output, v128.load(from));
  v128.store(output, v128.load(from, VECTOR), VECTOR);
  for (let i: u32 = 2 * VECTOR; i < length; i += 2 * VECTOR) {
    v128.store(output + i, v128.load(from + i));
    v128.store(output + i, v128.load(from + i, VECTOR), VECTOR);
  }
}

/** The load also covers bytes that are not written yet, but the pattern picks none of them. @inline */
function repeatPattern(output: usize, distance: u32, length: u32): void {
  const pattern = i8x16.swizzle(v128.load(output - distance), v128.load(distance * VECTOR, PATTERNS));
  const stride = u32(load<u8>(distance, STRIDES));
  v128.store(output, pattern);
  for (let i = stride; i < length; i += stride) v128.store(output + i, pattern);
}
