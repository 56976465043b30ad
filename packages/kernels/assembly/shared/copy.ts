// The copies that LZ77 codecs are made of. They move whole strides, so they read and write up to COPY_SLACK bytes past
// their end. Every buffer leaves room for that, and nothing there is ever taken for output.
import { read32, write32 } from "./unaligned";

export const COPY_SLACK: usize = 32;
export const STRIDE: usize = 16;

/** For each distance below STRIDE: the lanes that repeat its bytes, and how many whole repeats fit in a stride. */
const PATTERNS: usize = memory.data(i32(STRIDE * STRIDE), 16);
const PATTERN_STEPS: usize = memory.data(i32(STRIDE));

for (let distance: usize = 1; distance < STRIDE; distance++) {
  for (let lane: usize = 0; lane < STRIDE; lane++) store<u8>(distance * STRIDE + lane, lane % distance, PATTERNS);
  store<u8>(distance, STRIDE - (STRIDE % distance), PATTERN_STEPS);
}

/** @inline */
export function copyStride(to: usize, from: usize): void {
  if (ASC_FEATURE_SIMD) v128.store(to, v128.load(from));
  else {
    write32(to, read32(from));
    write32(to + 4, read32(from + 4));
    write32(to + 8, read32(from + 8));
    write32(to + 12, read32(from + 12));
  }
}

/** The source lies after `to`, or at least a stride before it. @inline */
export function copyBytes(to: usize, from: usize, length: usize): void {
  copyStride(to, from);
  for (let done = STRIDE; done < length; done += STRIDE) copyStride(to + done, from + done);
}

/** Repeats the bytes that begin `distance` before `to`, which is not 0. They may run on into the copy itself. @inline */
export function copyMatch(to: usize, distance: usize, length: usize): void {
  const from = to - distance;
  if (distance >= STRIDE) {
    // Most matches fit in two strides, and a loop's end is hard to predict.
    copyStride(to, from);
    copyBytes(to + STRIDE, from + STRIDE, max(length, STRIDE) - STRIDE);
  } else if (ASC_FEATURE_SIMD) {
    const pattern = v128.swizzle(v128.load(from), v128.load(distance * STRIDE, PATTERNS));
    const step = usize(load<u8>(distance, PATTERN_STEPS));
    for (let done: usize = 0; done < length; done += step) v128.store(to + done, pattern);
  } else {
    for (let done: usize = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done));
  }
}
