// Turns bits of known probability into bytes. A carry runs back through the output, which starts with a zero to stop it.
import { adapt, PROBABILITY_BITS, SMALLEST_RANGE } from "../shared/lzma";
import { highBit } from "../shared/numbers";

export const CLOSING_BYTES: usize = 4;

export let output: usize = 0;
let low: u32 = 0;
let range: u32 = 0;

export function startRange(at: usize): void {
  store<u8>(at, 0);
  output = at + 1;
  low = 0;
  range = u32.MAX_VALUE;
}

export function moveOutput(to: usize): void {
  output = to;
}

/** Returns where the stream ends. */
export function finishRange(): usize {
  for (let i: usize = 0; i < CLOSING_BYTES; i++) shift();
  return output;
}

/** @inline */
function shift(): void {
  store<u8>(output++, low >> 24);
  low <<= 8;
  range <<= 8;
}

function carry(): void {
  let at = output - 1;
  while (load<u8>(at) === 0xff) store<u8>(at--, 0);
  store<u8>(at, load<u8>(at) + 1);
}

/** @inline */
function narrow(below: u32, newRange: u32): void {
  low += below;
  if (low < below) carry();
  range = newRange;
  if (newRange < SMALLEST_RANGE) shift();
}

/** @inline */
function putBit(at: usize, bit: u32): void {
  const probability = u32(load<u16>(at));
  const bound = (range >> PROBABILITY_BITS) * probability;
  const ifZero = bit - 1;
  adapt(at, probability, ifZero);
  narrow(bound & ~ifZero, (bound & ifZero) | ((range - bound) & ~ifZero));
}

/** Returns `value`. */
export function putFlag(at: usize, value: bool): bool {
  putBit(at, u32(value));
  return value;
}

/** Codes the last `count` steps of the path to `leaf`, which is a value with a 1 above it. */
function putPath(tree: usize, leaf: u32, count: u32): void {
  for (let left = count; left > 0; left--) putBit(tree + ((leaf >> left) << 1), (leaf >> (left - 1)) & 1);
}

export function putTree(tree: usize, bits: u32, value: u32): void {
  putPath(tree, value | (1 << bits), bits);
}

/** How many bits of `byte` lie below the highest one that differs from `expected`. @inline */
export function bitsAfterDifference(expected: u32, byte: u32): u32 {
  return highBit((expected ^ byte) | 1);
}

/** The node for the bit of `byte` that has `below` bits under it, while all above it were as `expected`. @inline */
export function likeNode(expected: u32, byte: u32, below: u32): u32 {
  return ((((expected >> below) & 1) + 1) << 8) + ((byte | 0x100) >> (below + 1));
}

/** A byte that has probabilities of its own for as long as it agrees with `expected`. */
export function putByteLike(tree: usize, expected: u32, byte: u32): void {
  const plainBits = bitsAfterDifference(expected, byte);
  for (let left: u32 = 8; left > plainBits; left--) {
    putBit(tree + (likeNode(expected, byte, left - 1) << 1), (byte >> (left - 1)) & 1);
  }
  putPath(tree, byte | 0x100, plainBits);
}

/** Bits that are as likely 0 as 1. */
export function putEvenBits(count: u32, value: u32): void {
  for (let left = count; left > 0; left--) narrow((range >> 1) * ((value >> (left - 1)) & 1), range >> 1);
}
