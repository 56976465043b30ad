// An LZMA stream is a series of packets: a literal byte, a match with a new distance, or a repeat of one of the last
// four distances. Each bit of a packet is range coded with a probability that its context chooses.
import { freeMemory } from "./memory";

/** A probability is the chance of a 0 bit out of CERTAIN. Each bit moves it by 1/32 of the way. */
export const PROBABILITY_BITS: u32 = 11;
export const CERTAIN: u32 = 1 << PROBABILITY_BITS;
export const ADAPTATION_SHIFT: u32 = 5;
/** Stepping towards this and rounding down equals stepping towards certainty, so that one formula serves both bits. */
const HIGHEST_PROBABILITY: u32 = CERTAIN - (1 << ADAPTATION_SHIFT) + 1;
/** Below this, a range takes in another byte. */
export const SMALLEST_RANGE: u32 = 1 << 24;

/** `ifZero` has all bits set for a 0 bit, and none for a 1. @inline */
export function adapt(at: usize, probability: u32, ifZero: u32): void {
  store<u16>(at, probability - (i32(probability - (ifZero & HIGHEST_PROBABILITY)) >> ADAPTATION_SHIFT));
}

/** A distance counts from 0 for the byte just before. This one ends a stream. */
export const END_MARKER: u32 = u32.MAX_VALUE;

export const MIN_MATCH: u32 = 2;
const STATE_COUNT: u32 = 12;
const POSITION_CONTEXTS: u32 = 16;

// A length is in one of three bands, each with its own tree. The first two have a tree for each position context.
export const BAND_BITS: u32 = 3;
export const BAND_WIDTH: u32 = 1 << BAND_BITS;
export const HIGH_BAND_BITS: u32 = 8;
export const IS_BEYOND_LOW: usize = 0;
export const IS_BEYOND_MIDDLE: usize = 2;
export const LOW_BANDS: usize = 4;
export const MIDDLE_BANDS: usize = LOW_BANDS + 2 * POSITION_CONTEXTS * BAND_WIDTH;
export const HIGH_BAND: usize = MIDDLE_BANDS + 2 * POSITION_CONTEXTS * BAND_WIDTH;
const LENGTHS_SIZE: usize = HIGH_BAND + (2 << HIGH_BAND_BITS);

// A distance is a slot, which gives its top two bits and their place, and then its lower bits. Near distances code
// those with a tree. Far ones send them as they are, but for the last four.
export const SLOT_BITS: u32 = 6;
export const SLOT_CONTEXTS: u32 = 4;
export const FIRST_WIDE_SLOT: u32 = 4;
export const FIRST_FAR_SLOT: u32 = 14;
export const NEAR_DISTANCE_COUNT: u32 = 128;
export const ALIGN_BITS: u32 = 4;

// The probabilities, of two bytes each. The literals' are many, and lie at `freeMemory`. The others take under
// half of their room, as a tree is read up to twice its size.
export const IS_MATCH: usize = memory.data(8192, 64);
export const IS_LONG_REPEAT: usize = IS_MATCH + 2 * STATE_COUNT * POSITION_CONTEXTS;
export const IS_REPEAT: usize = IS_LONG_REPEAT + 2 * STATE_COUNT * POSITION_CONTEXTS;
export const IS_BEYOND_FIRST: usize = IS_REPEAT + 2 * STATE_COUNT;
export const IS_BEYOND_SECOND: usize = IS_BEYOND_FIRST + 2 * STATE_COUNT;
export const IS_BEYOND_THIRD: usize = IS_BEYOND_SECOND + 2 * STATE_COUNT;
const SLOTS: usize = IS_BEYOND_THIRD + 2 * STATE_COUNT;
const NEAR_DISTANCES: usize = SLOTS + ((2 * SLOT_CONTEXTS) << SLOT_BITS);
export const ALIGNMENTS: usize = NEAR_DISTANCES + 2 * NEAR_DISTANCE_COUNT;
export const MATCH_LENGTHS: usize = ALIGNMENTS + (2 << ALIGN_BITS);
export const REPEAT_LENGTHS: usize = MATCH_LENGTHS + LENGTHS_SIZE;
export const LITERAL_TREE_SIZE: usize = 2 * 0x300;

export function resetProbabilities(literalContextBits: u32): void {
  makeEven(IS_MATCH, REPEAT_LENGTHS + LENGTHS_SIZE);
  makeEven(freeMemory(), freeMemory() + (LITERAL_TREE_SIZE << literalContextBits));
}

function makeEven(start: usize, end: usize): void {
  for (let at = start; at < end; at += 2) store<u16>(at, CERTAIN / 2);
}

// The state sums up the kinds of the last few packets. Below this one, the last was a literal.
export const FIRST_STATE_AFTER_COPY: u32 = 7;

const STATES_AFTER_LITERAL: usize = memory.data<u8>([0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5]);

/** @inline */
export function stateAfterLiteral(state: u32): u32 {
  return load<u8>(state, STATES_AFTER_LITERAL);
}

/** @inline */
export function stateAfterMatch(state: u32): u32 {
  return state < FIRST_STATE_AFTER_COPY ? 7 : 10;
}

/** @inline */
export function stateAfterRepeat(state: u32, isOneByte: bool): u32 {
  return state < FIRST_STATE_AFTER_COPY ? 8 + u32(isOneByte) : 11;
}

/** Where a flag lies in its group, for those that depend on both. @inline */
export function flagContext(state: u32, positionContext: u32): u32 {
  return 2 * (state * POSITION_CONTEXTS + positionContext);
}

/** @inline */
export function slotContext(length: u32): u32 {
  return min(length - MIN_MATCH, SLOT_CONTEXTS - 1);
}

/** @inline */
export function slotTree(context: u32): usize {
  return SLOTS + ((2 * context) << SLOT_BITS);
}

/** @inline */
export function lowBitsInSlot(slot: u32): u32 {
  return (slot >> 1) - 1;
}

/** @inline */
export function firstInSlot(slot: u32): u32 {
  return ((slot & 1) | 2) << lowBitsInSlot(slot);
}

/** @inline */
export function nearTree(slot: u32): usize {
  return NEAR_DISTANCES + 2 * firstInSlot(slot);
}

const MOST_REVERSED_BITS: u32 = 5;
const REVERSED: usize = memory.data<u8>([
  0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30, 1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31,
]);

/** The low bits of a distance go through their tree lowest first. @inline */
export function reversed(value: u32, bits: u32): u32 {
  return u32(load<u8>(value, REVERSED)) >> (MOST_REVERSED_BITS - bits);
}
