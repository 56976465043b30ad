// Turns bytes into bits of known probability. A probability is given by its address.
// The loops repeat the arithmetic of one bit so that the range and the code stay in registers.
import { ADAPTATION_SHIFT, adapt, CERTAIN, PROBABILITY_BITS, SMALLEST_RANGE } from "../shared/lzma";
import { read32 } from "../shared/unaligned";

export let input: usize = 0;
let sharedRange: u32 = 0;
let sharedCode: u32 = 0;

export function readFrom(at: usize): void {
  input = at;
}

/** Reads a stream's first bytes, and tells whether they are valid. */
export function startRange(header: usize): bool {
  sharedRange = u32.MAX_VALUE;
  sharedCode = bswap(read32(header + 1));
  return load<u8>(header) === 0 && sharedCode < sharedRange;
}

/** Whether the encoder could have stopped here. */
export function isSettled(): bool {
  return sharedCode === 0;
}

/** @inline */
export function readFlag(at: usize): bool {
  const probability = u32(load<u16>(at));
  const bound = (sharedRange >> PROBABILITY_BITS) * probability;
  if (sharedCode < bound) {
    store<u16>(at, probability + ((CERTAIN - probability) >> ADAPTATION_SHIFT));
    narrow(bound, sharedCode);
    return false;
  }
  store<u16>(at, probability - (probability >> ADAPTATION_SHIFT));
  narrow(sharedRange - bound, sharedCode - bound);
  return true;
}

/** @inline */
function narrow(range: u32, code: u32): void {
  sharedRange = range;
  sharedCode = code;
  if (range >= SMALLEST_RANGE) return;
  sharedRange = range << 8;
  sharedCode = (code << 8) | load<u8>(input++);
}

/**
 * Walks a tree of probabilities from its node 1, and returns the leaf's number. These bits are hard to predict, so masks
 * replace branches, and both children are fetched before the bit is known. At the last level that reads behind the
 * tree, where there are other probabilities or the dictionary, and uses nothing of it.
 * @inline
 */
export function readTree(tree: usize, bits: u32): u32 {
  let range = sharedRange;
  let code = sharedCode;
  let node: u32 = 1;
  let probability = u32(load<u16>(tree, 2));
  do {
    const afterZero = u32(load<u16>(tree + (node << 2)));
    const afterOne = u32(load<u16>(tree + (node << 2), 2));
    const bound = (range >> PROBABILITY_BITS) * probability;
    const isZero = code < bound;
    const ifZero = 0 - u32(isZero);
    adapt(tree + (node << 1), probability, ifZero);
    range = select(bound, range - bound, isZero);
    code = select(code, code - bound, isZero);
    probability = select(afterZero, afterOne, isZero);
    node = (node << 1) + 1 + ifZero;
    if (range < SMALLEST_RANGE) {
      range <<= 8;
      code = (code << 8) | load<u8>(input++);
    }
  } while (node < 1 << bits);
  sharedRange = range;
  sharedCode = code;
  return node - (1 << bits);
}

/** Like `readTree`, for a byte that has probabilities of its own for as long as it agrees with `expected`. @inline */
export function readByteLike(tree: usize, expected: u32): u32 {
  let range = sharedRange;
  let code = sharedCode;
  let node: u32 = 1;
  // This is 0x100 until a bit differs, and 0 from then on.
  let agreeing: u32 = 0x100;
  for (let rest = expected << 1; node < 0x100; rest <<= 1) {
    const expectedBit = rest & agreeing;
    const at = tree + ((agreeing + expectedBit + node) << 1);
    const probability = u32(load<u16>(at));
    const bound = (range >> PROBABILITY_BITS) * probability;
    const ifZero = 0 - u32(code < bound);
    adapt(at, probability, ifZero);
    range = (bound & ifZero) | ((range - bound) & ~ifZero);
    code -= bound & ~ifZero;
    node = (node << 1) + 1 + ifZero;
    agreeing &= expectedBit ^ ifZero;
    if (range < SMALLEST_RANGE) {
      range <<= 8;
      code = (code << 8) | load<u8>(input++);
    }
  }
  sharedRange = range;
  sharedCode = code;
  return node - 0x100;
}

/** Bits that are as likely 0 as 1. @inline */
export function readEvenBits(count: u32): u32 {
  let range = sharedRange;
  let code = sharedCode;
  let value: u32 = 0;
  for (let left = count; left > 0; left--) {
    range >>= 1;
    const ifZero = u32(i32(code - range) >> 31);
    code -= range & ~ifZero;
    value = (value << 1) + 1 + ifZero;
    if (range < SMALLEST_RANGE) {
      range <<= 8;
      code = (code << 8) | load<u8>(input++);
    }
  }
  sharedRange = range;
  sharedCode = code;
  return value;
}
