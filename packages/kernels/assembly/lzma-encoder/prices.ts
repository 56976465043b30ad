// What packets would cost now. Lengths and distances come from tables, which lag until `refreshPrices` is called.
import {
  ALIGN_BITS,
  ALIGNMENTS,
  BAND_BITS,
  BAND_WIDTH,
  CERTAIN,
  FIRST_STATE_AFTER_COPY,
  FIRST_WIDE_SLOT,
  HIGH_BAND,
  HIGH_BAND_BITS,
  IS_BEYOND_FIRST,
  IS_BEYOND_LOW,
  IS_BEYOND_MIDDLE,
  IS_BEYOND_SECOND,
  IS_BEYOND_THIRD,
  IS_LONG_REPEAT,
  LOW_BANDS,
  lowBitsInSlot,
  MATCH_LENGTHS,
  MIDDLE_BANDS,
  MIN_MATCH,
  NEAR_DISTANCE_COUNT,
  nearTree,
  PROBABILITY_BITS,
  REPEAT_LENGTHS,
  reversed,
  SLOT_BITS,
  SLOT_CONTEXTS,
  slotContext,
  slotTree,
} from "../shared/lzma";
import { highBit, lowBits, setWord, wordAt } from "../shared/numbers";
import { MAX_MATCH, niceLength } from "./finder";
import { literalTree, POSITION_COUNT, slotOf } from "./packets";
import { bitsAfterDifference, likeNode } from "./range";

/** Prices are in sixteenths of a bit. */
const FRACTION_BITS: u32 = 4;
/** Probabilities that differ only in this many low bits have one price. */
const COARSENESS: u32 = 3;
const BIT_PRICES: usize = memory.data(CERTAIN >> COARSENESS);

const LENGTH_ROW: u32 = 4 * (MAX_MATCH + 1);
export const MATCH_PRICES: usize = memory.data(POSITION_COUNT * LENGTH_ROW, 4);
export const REPEAT_PRICES: usize = memory.data(POSITION_COUNT * LENGTH_ROW, 4);
const SLOT_PRICES: usize = memory.data((4 * SLOT_CONTEXTS) << SLOT_BITS, 4);
const NEAR_PRICES: usize = memory.data(4 * NEAR_DISTANCE_COUNT, 4);
const ALIGNMENT_PRICES: usize = memory.data(4 << ALIGN_BITS, 4);

for (let step: u32 = 0; step < CERTAIN >> COARSENESS; step++) {
  const middle = (2 * step + 1) << (COARSENESS - 1);
  store<u8>(step, (PROBABILITY_BITS << FRACTION_BITS) - ((logarithm(middle, FRACTION_BITS + 1) + 1) >> 1), BIT_PRICES);
}

/** To base 2, with `bits` bits after the point. Each squaring brings out one more. */
function logarithm(value: u32, bits: u32): u32 {
  let result = highBit(value);
  let mantissa = u64(value) << (30 - result);
  for (let left = bits; left > 0; left--) {
    mantissa = (mantissa * mantissa) >> 30;
    const bit = u32(mantissa >> 31);
    result = (result << 1) | bit;
    mantissa >>= bit;
  }
  return result;
}

/** @inline */
export function flagPrice(at: usize, bit: u32): u32 {
  return load<u8>((u32(load<u16>(at)) ^ ((0 - bit) & (CERTAIN - 1))) >> COARSENESS, BIT_PRICES);
}

/** The path from the root to `leaf`, which is a value with a 1 above it. @inline */
function pathPrice(tree: usize, leaf: u32): u32 {
  let price: u32 = 0;
  for (let node = leaf; node > 1; node >>= 1) price += flagPrice(tree + (node & ~1), node & 1);
  return price;
}

function treePrice(tree: usize, bits: u32, value: u32): u32 {
  return pathPrice(tree, value | (1 << bits));
}

/** The byte alone, without the flag that announces a literal. */
export function literalPrice(at: usize, state: u32, lastDistance: u32): u32 {
  const tree = literalTree(at);
  const byte = u32(load<u8>(at));
  if (state < FIRST_STATE_AFTER_COPY) return pathPrice(tree, byte | 0x100);
  const expected = u32(load<u8>(at - lastDistance - 1));
  const plainBits = bitsAfterDifference(expected, byte);
  let price: u32 = 0;
  for (let below: u32 = 0; below < 8; below++) {
    const node = select(likeNode(expected, byte, below), (byte | 0x100) >> (below + 1), below >= plainBits);
    price += flagPrice(tree + (node << 1), (byte >> below) & 1);
  }
  return price;
}

/** The flags that choose among the recent distances, for a repeat of two bytes or more. @inline */
export function rankPrice(rank: u32, state: u32, context: u32): u32 {
  if (rank === 0) return flagPrice(IS_BEYOND_FIRST + 2 * state, 0) + flagPrice(IS_LONG_REPEAT + context, 1);
  const price = flagPrice(IS_BEYOND_FIRST + 2 * state, 1) + flagPrice(IS_BEYOND_SECOND + 2 * state, rank >> 1);
  return rank === 1 ? price : price + flagPrice(IS_BEYOND_THIRD + 2 * state, rank & 1);
}

/** A word for each length up to `niceLength`. @inline */
export function lengthPrices(table: usize, positionContext: u32): usize {
  return table + LENGTH_ROW * positionContext;
}

/** @inline */
export function slotPrice(slot: u32, length: u32): u32 {
  return wordAt(SLOT_PRICES, (slotContext(length) << SLOT_BITS) + slot);
}

/** The bits of a distance that follow its slot. @inline */
export function lowBitsPrice(distance: u32, slot: u32): u32 {
  if (distance < NEAR_DISTANCE_COUNT) return wordAt(NEAR_PRICES, distance);
  return (
    ((lowBitsInSlot(slot) - ALIGN_BITS) << FRACTION_BITS) + wordAt(ALIGNMENT_PRICES, lowBits(distance, ALIGN_BITS))
  );
}

export function refreshPrices(): void {
  refreshLengths(MATCH_LENGTHS, MATCH_PRICES);
  refreshLengths(REPEAT_LENGTHS, REPEAT_PRICES);
  for (let i: u32 = 0; i < SLOT_CONTEXTS << SLOT_BITS; i++) {
    setWord(SLOT_PRICES, i, treePrice(slotTree(i >> SLOT_BITS), SLOT_BITS, lowBits(i, SLOT_BITS)));
  }
  for (let distance = FIRST_WIDE_SLOT; distance < NEAR_DISTANCE_COUNT; distance++) {
    const slot = slotOf(distance);
    const bits = lowBitsInSlot(slot);
    setWord(NEAR_PRICES, distance, treePrice(nearTree(slot), bits, reversed(lowBits(distance, bits), bits)));
  }
  for (let low: u32 = 0; low < 1 << ALIGN_BITS; low++) {
    setWord(ALIGNMENT_PRICES, low, treePrice(ALIGNMENTS, ALIGN_BITS, reversed(low, ALIGN_BITS)));
  }
}

function refreshLengths(lengths: usize, table: usize): void {
  for (let length = MIN_MATCH; length <= niceLength; length++) {
    // The high band is the same for every position.
    const isHigh = length >= MIN_MATCH + 2 * BAND_WIDTH;
    for (let context: u32 = 0, price: u32 = 0; context < POSITION_COUNT; context++) {
      if (context === 0 || !isHigh) price = lengthPrice(lengths, context, length - MIN_MATCH);
      setWord(lengthPrices(table, context), length, price);
    }
  }
}

function lengthPrice(lengths: usize, positionContext: u32, excess: u32): u32 {
  const tree = lengths + 2 * BAND_WIDTH * positionContext;
  if (excess < BAND_WIDTH)
    return flagPrice(lengths + IS_BEYOND_LOW, 0) + treePrice(tree + LOW_BANDS, BAND_BITS, excess);
  const isHigh = excess >= 2 * BAND_WIDTH;
  const flags = flagPrice(lengths + IS_BEYOND_LOW, 1) + flagPrice(lengths + IS_BEYOND_MIDDLE, u32(isHigh));
  if (isHigh) return flags + treePrice(lengths + HIGH_BAND, HIGH_BAND_BITS, excess - 2 * BAND_WIDTH);
  return flags + treePrice(tree + MIDDLE_BANDS, BAND_BITS, excess - BAND_WIDTH);
}
