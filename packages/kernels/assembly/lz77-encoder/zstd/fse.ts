import { addToWord, highBit, lowBits, setWord, wordAt } from "../../shared/numbers";
import {
  accuracyOf,
  MIN_ACCURACY,
  MOST_STATES,
  MOST_SYMBOLS,
  SYMBOL_OF_STATE,
  setShape,
  setShare,
  shareOf,
  sizeOf,
  spreadSymbols,
} from "../../shared/rfc8878";
import { byteAfter, putBits, startBits } from "./bits";

/** Shares out a table's states in proportion to MOST_SYMBOLS `counts`, with at least one for each that is not 0. */
export function normalize(distribution: usize, counts: usize, total: u32, maxAccuracy: u32): void {
  let symbolCount = MOST_SYMBOLS;
  while (wordAt(counts, symbolCount - 1) === 0) symbolCount--;
  const accuracy = min(max(max(highBit(total >> 1 || 1), highBit(symbolCount) + 1), MIN_ACCURACY), maxAccuracy);
  setShape(distribution, accuracy, symbolCount);
  let spare: i32 = 1 << accuracy;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const count = wordAt(counts, symbol);
    const share: i32 = count === 0 ? 0 : max<u32>(((count << accuracy) + total / 2) / total, 1);
    setShare(distribution, symbol, share);
    spare -= share;
  }
  for (; spare > 0; spare--) adjust(distribution, counts, 1);
  for (; spare < 0; spare++) adjust(distribution, counts, -1);
}

/** Rounding leaves a few states over or short. This adds `step` to the share where it saves most, or costs least. */
function adjust(distribution: usize, counts: usize, step: i32): void {
  let chosen: u32 = 0;
  let bestGain = i32.MIN_VALUE;
  for (let symbol: u32 = 0; symbol < sizeOf(distribution); symbol++) {
    const share = shareOf(distribution, symbol);
    if (share === 0 || share + step === 0) continue;
    const gain = (step * i32(wordAt(counts, symbol) << 12)) / (2 * share + step);
    if (gain <= bestGain) continue;
    chosen = symbol;
    bestGain = gain;
  }
  setShare(distribution, chosen, shareOf(distribution, chosen) + step);
}

/** Costs are counted in these parts of a bit. */
export const COST_PER_BIT: u32 = 256;

/** About what these symbols take. The distribution must have a share for each. */
export function costOf(counts: usize, distribution: usize): u32 {
  let cost: u32 = 0;
  for (let symbol: u32 = 0; symbol < sizeOf(distribution); symbol++) {
    const share = max<u32>(abs(shareOf(distribution, symbol)), 1);
    // Between powers of two, the logarithm is taken as a straight line.
    const logarithm = (highBit(share) - 1) * COST_PER_BIT + ((share * COST_PER_BIT) >> highBit(share));
    cost += wordAt(counts, symbol) * (accuracyOf(distribution) * COST_PER_BIT - logarithm);
  }
  return cost;
}

/** Returns the next free byte. */
export function putDistribution(at: usize, distribution: usize): usize {
  let position = putBits(startBits(at), accuracyOf(distribution) - MIN_ACCURACY, 4);
  let symbol: u32 = 0;
  for (let left: u32 = 1 << accuracyOf(distribution); left > 0; ) {
    const share: u32 = shareOf(distribution, symbol++);
    // Values go up to left + 1. The lowest ones use up the spare codes by being a bit shorter.
    const value = share + 1;
    const shortBits = highBit(left + 1);
    const shortValues: u32 = (2 << shortBits) - (left + 2);
    if (value < shortValues) position = putBits(position, value, shortBits);
    else position = putBits(position, value >> shortBits === 0 ? value : value + shortValues, shortBits + 1);
    left -= share;
    for (let zeros = 3; share === 0 && zeros === 3; ) {
      for (zeros = 0; zeros < 3 && shareOf(distribution, symbol) === 0; zeros++) symbol++;
      position = putBits(position, zeros, 2);
    }
  }
  return byteAfter(position);
}

// An encoder walks a decoder's table backward. A state here is the decoder's index plus the table's size. To step to a
// symbol, low bits are shed until what is left is one of the symbol's ranks, which run from its share to twice that.
// Its table has these arrays of words:
/** By symbol: what to add to a state so that bits 16 and up say how many bits it sheds. */
const SHED_BIAS: usize = 0;
/** By symbol: what to add to a rank to get its place in STATES. */
const RANK_TO_PLACE: usize = 4 * MOST_SYMBOLS;
/** By symbol: the state that a decoder would need the most bits to leave. */
const FIRST_STATE: usize = 8 * MOST_SYMBOLS;
/** The states, by symbol and then rank. */
const STATES: usize = 12 * MOST_SYMBOLS;
export const TABLE_SIZE: i32 = i32(STATES) + 4 * MOST_STATES;

const NEXT_PLACES: usize = memory.data(4 * MOST_SYMBOLS, 4);

export function buildTable(table: usize, distribution: usize): void {
  const accuracy = accuracyOf(distribution);
  let place: u32 = 0;
  for (let symbol: u32 = 0; symbol < sizeOf(distribution); symbol++) {
    const share: u32 = abs(shareOf(distribution, symbol));
    const mostBits = accuracy - highBit(share | 1);
    setWord(table + SHED_BIAS, symbol, (mostBits << 16) - (share << mostBits));
    setWord(table + RANK_TO_PLACE, symbol, place - share);
    setWord(NEXT_PLACES, symbol, place);
    place += share;
  }
  spreadSymbols(distribution);
  for (let index: u32 = 0; index < place; index++) {
    const symbol = u32(load<u8>(index, SYMBOL_OF_STATE));
    const rank = addToWord(NEXT_PLACES, symbol, 1);
    setWord(table + STATES, rank, place + index);
    if (rank === wordAt(table + RANK_TO_PLACE, symbol) + abs(shareOf(distribution, symbol))) {
      setWord(table + FIRST_STATE, symbol, place + index);
    }
  }
}

/** Encoding starts with the last symbol. */
export function firstState(table: usize, symbol: u32): u32 {
  return wordAt(table + FIRST_STATE, symbol);
}

/** How many low bits of `state` lead a decoder on from `symbol`. @inline */
export function bitsToShed(table: usize, state: u32, symbol: u32): u32 {
  return (state + wordAt(table + SHED_BIAS, symbol)) >> 16;
}

/** @inline */
export function stateOfRank(table: usize, symbol: u32, rank: u32): u32 {
  return wordAt(table + STATES, wordAt(table + RANK_TO_PLACE, symbol) + rank);
}

/** Writes the state in which a decoder starts. The highest bit is the table's size. */
export function putState(position: usize, state: u32): usize {
  return putBits(position, lowBits(state, highBit(state)), highBit(state));
}
