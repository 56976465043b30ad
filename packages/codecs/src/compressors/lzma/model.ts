// What the encoder must agree on with the decoder's kernel. An LZMA stream is a series of packets: a literal byte, a match with
// a new distance, or a repeat of one of the last four distances. Each bit of a packet is range coded with a
// probability that its context chooses. Distances here count from 0 for the byte just before.
import type { ContextBits } from "./properties.ts";

export const MIN_MATCH = 2;
export const MAX_MATCH = 273;
export const RECENT_DISTANCES = 4;
/** No packet takes more coded bytes than this, however unlikely its bits. */
export const LARGEST_PACKET = 20;
/** What the range coder writes before the first packet. */
export const RANGE_HEADER_SIZE = 5;
/** The distance 0xffffffff, as a signed number. */
export const END_MARKER = -1;

/** A probability is the chance of a 0 bit, out of `CERTAIN`. */
export const PROBABILITY_BITS = 11;
export const CERTAIN = 2048;
/** Each bit moves its probability by 1/32 of the way. */
export const ADAPTATION_SHIFT = 5;

// A length is in one of three bands, each with its own tree. The first two have a tree for each position context.
export const IS_BEYOND_LOW = 0;
export const IS_BEYOND_MIDDLE = 1;
export const HIGH_BAND = 2;
/** How many lengths the low and the middle band each hold. */
export const BAND_WIDTH = 8;

export const lengthBits = (band: number): number => (band === HIGH_BAND ? 8 : 3);
export const lengthTree = (band: number, positionContext: number): number =>
  2 + (band * 16 + (band === HIGH_BAND ? 0 : positionContext)) * BAND_WIDTH;

// A distance is a slot, which gives its top two bits and their place, and then its lower bits. Near distances code
// those with a tree. Far ones send them as they are, but for the last four.
export const SLOT_BITS = 6;
export const SLOT_CONTEXTS = 4;
export const FIRST_WIDE_SLOT = 4;
export const FIRST_FAR_SLOT = 14;
export const ALIGN_BITS = 4;

// Where each group starts in the one array of probabilities, with its size.
export const IS_MATCH = 0; // 12 states x 16 positions
export const IS_LONG_REPEAT = 192; // 12 states x 16 positions
export const IS_REPEAT = 384; // 12 states
export const IS_BEYOND_FIRST = 396; // 12 states
export const IS_BEYOND_SECOND = 408; // 12 states
export const IS_BEYOND_THIRD = 420; // 12 states
const SLOTS = 432; // 4 lengths x 64
const NEAR_DISTANCES = 688; // 128
export const ALIGNMENTS = 816; // 16
export const MATCH_LENGTHS = 832; // 514
export const REPEAT_LENGTHS = 1346; // 514
export const LITERALS = 1860; // LITERAL_TREE_SIZE for each literal context
export const LITERAL_TREE_SIZE = 0x300;

export function probabilityCount({ previousByte, literalPosition }: ContextBits): number {
  return LITERALS + (LITERAL_TREE_SIZE << (previousByte + literalPosition));
}

// The state sums up the kinds of the last few packets. Below this one, the last was a literal.
export const FIRST_STATE_AFTER_COPY = 7;

export const stateAfterLiteral = (state: number): number => (state < 4 ? 0 : state < 10 ? state - 3 : state - 6);
export const stateAfterMatch = (state: number): number => (state < FIRST_STATE_AFTER_COPY ? 7 : 10);
export const stateAfterRepeat = (state: number): number => (state < FIRST_STATE_AFTER_COPY ? 8 : 11);
export const stateAfterByteRepeat = (state: number): number => (state < FIRST_STATE_AFTER_COPY ? 9 : 11);

/** The context of the flags that depend on both. */
export const flagContext = (state: number, positionContext: number): number => (state << 4) + positionContext;

export const slotContext = (length: number): number => Math.min(length - MIN_MATCH, SLOT_CONTEXTS - 1);
export const slotTree = (context: number): number => SLOTS + (context << SLOT_BITS);
export const lowBitsInSlot = (slot: number): number => (slot >> 1) - 1;
export const firstInSlot = (slot: number): number => (2 | (slot & 1)) << lowBitsInSlot(slot);
export const nearTree = (slot: number): number => NEAR_DISTANCES + firstInSlot(slot);

/** The low bits of a distance go through their tree lowest first. This takes up to eight. */
export function reversed(value: number, bits: number): number {
  value = ((value & 0x0f) << 4) | ((value >> 4) & 0x0f);
  value = ((value & 0x33) << 2) | ((value >> 2) & 0x33);
  return (((value & 0x55) << 1) | ((value >> 1) & 0x55)) >> (8 - bits);
}

export function slotOf(distance: number): number {
  if (distance >>> 0 < FIRST_WIDE_SLOT) return distance;
  const topBit = 31 - Math.clz32(distance);
  return (topBit << 1) | ((distance >>> (topBit - 1)) & 1);
}

/** Puts `distance` first among the recent ones, and drops the one at `rank`. */
export function promote(recent: Int32Array, rank: number, distance: number): void {
  for (let i = rank; i > 0; i--) recent[i] = recent[i - 1];
  recent[0] = distance;
}
