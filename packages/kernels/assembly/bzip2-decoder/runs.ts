// Restores a block's runs. After four equal bytes comes one that counts further repeats.
import { copyStride, STRIDE } from "../shared/copy";
import { read32 } from "../shared/unaligned";
import { BLOCK, OUTPUT, OUTPUT_SIZE } from "./layout";
import { repeatByte } from "./symbols";

const RUN_THRESHOLD: usize = 4;
const MOST_PER_STEP: usize = STRIDE + RUN_THRESHOLD + 255;

let next: usize = 0;
let blockEnd: usize = 0;

export function startRuns(length: u32): void {
  next = BLOCK;
  blockEnd = BLOCK + length;
}

export function hasMoreOutput(): bool {
  return next < blockEnd;
}

/** Runs can make a block fifty times as long, so this only fills OUTPUT, and returns how many bytes that took. */
export function expandRuns(): usize {
  const end = blockEnd;
  let from = next;
  let to = OUTPUT;
  while (from < end && to <= OUTPUT + OUTPUT_SIZE - MOST_PER_STEP) {
    const plain = plainLength(from);
    copyStride(to, from);
    // What lies behind the block may look like a run, but a true one has its count within it.
    if (plain === STRIDE || from + plain + RUN_THRESHOLD >= end) {
      const size = min(STRIDE, end - from);
      from += size;
      to += size;
      continue;
    }
    const count = u32(RUN_THRESHOLD) + load<u8>(from + plain + RUN_THRESHOLD);
    repeatByte(to + plain, load<u8>(from + plain), count);
    from += plain + RUN_THRESHOLD + 1;
    to += plain + count;
  }
  next = from;
  return to - OUTPUT;
}

/** How many bytes come before the next run starts, STRIDE at most. @inline */
function plainLength(from: usize): usize {
  if (ASC_FEATURE_SIMD) {
    const bytes = v128.load(from);
    const twoMore = v128.and(i8x16.eq(bytes, v128.load(from, 1)), i8x16.eq(bytes, v128.load(from, 2)));
    return ctz(i8x16.bitmask(v128.and(twoMore, i8x16.eq(bytes, v128.load(from, 3)))) | (1 << i32(STRIDE)));
  }
  let length: usize = 0;
  while (length < STRIDE && read32(from + length) !== u32(load<u8>(from + length)) * 0x01010101) length++;
  return length;
}
