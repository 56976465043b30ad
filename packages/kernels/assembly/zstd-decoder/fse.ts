import { refuse } from "../shared/decoder";
import { addToWord, highBit, setWord, wordAt } from "../shared/numbers";
import {
  accuracyOf,
  DISTRIBUTION_SIZE,
  MIN_ACCURACY,
  MOST_STATES,
  MOST_SYMBOLS,
  SYMBOL_OF_STATE,
  setShape,
  setShare,
  shareOf,
  sizeOf,
  spreadSymbols,
} from "../shared/rfc8878";
import { bitsAt, cursor, take } from "./input";

/** Filled by `readDistribution`. */
export const DISTRIBUTION: usize = memory.data(DISTRIBUTION_SIZE, 2);

/** A share and the zeros behind it take under 8 bytes, and `end` is checked before each. */
export function readDistribution(end: usize, mostSymbols: u32, maxAccuracy: u32): bool {
  let position = cursor << 3;
  const accuracy = bitsAt(position, 4) + MIN_ACCURACY;
  position += 4;
  if (accuracy > maxAccuracy) return refuse("an FSE table is too large");
  memory.fill(DISTRIBUTION, 0, DISTRIBUTION_SIZE);
  let symbol: u32 = 0;
  for (let left: u32 = 1 << accuracy; left > 0; ) {
    if (position >= end << 3) return refuse("an FSE table is longer than its block");
    if (symbol >= mostSymbols) return refuse("an FSE table has too many symbols");
    // Values go up to left + 1. The lowest ones use up the spare codes by being a bit shorter.
    const shortBits = highBit(left + 1);
    const shortValues: u32 = (2 << shortBits) - (left + 2);
    let value = bitsAt(position, shortBits);
    position += shortBits;
    if (value >= shortValues && bitsAt(position++, 1) === 1) value += (1 << shortBits) - shortValues;
    setShare(DISTRIBUTION, symbol++, i32(value) - 1);
    left -= abs(i32(value) - 1);
    for (let zeros: u32 = 3; value === 1 && zeros === 3 && symbol < mostSymbols; position += 2) {
      zeros = bitsAt(position, 2);
      symbol += zeros;
    }
  }
  setShape(DISTRIBUTION, accuracy, symbol);
  return take(((position + 7) >> 3) - cursor, end);
}

// A state is an entry of a table: what its symbol stands for, and how to reach the next state.
const BASELINE: usize = 0;
const EXTRA_MASK: usize = 4;
const SUCCESSOR: usize = 8;
const STATE_MASK: usize = 12;
const STATE_BITS: usize = 14;
const EXTRA_BITS: usize = 15;
const STATE_SHIFT: u32 = 4;
export const TABLE_SIZE: i32 = MOST_STATES << STATE_SHIFT;

/** @inline */
export function stateAt(table: usize, index: u32): usize {
  return table + (index << STATE_SHIFT);
}

/** @inline */
export function extraBitCount(state: usize): u32 {
  return load<u8>(state, EXTRA_BITS);
}

/** The extra bits are the lowest of `bits`. @inline */
export function valueWith(state: usize, bits: u32): u32 {
  return load<u32>(state, BASELINE) + (bits & load<u32>(state, EXTRA_MASK));
}

/** @inline */
export function stateBitCount(state: usize): u32 {
  return load<u8>(state, STATE_BITS);
}

/** Any bits lead to a state of the same table. @inline */
export function stateAfter(state: usize, bits: u32): usize {
  return stateAt(load<usize>(state, SUCCESSOR), bits & load<u16>(state, STATE_MASK));
}

// By symbol.
const BASELINES: usize = memory.data(4 * MOST_SYMBOLS, 4);
const EXTRA_BIT_COUNTS: usize = memory.data(MOST_SYMBOLS);
const NEXT_RANKS: usize = memory.data(4 * MOST_SYMBOLS, 4);

/** Says what a symbol stands for in the next table that is built. */
export function defineSymbol(symbol: u32, baseline: u32, extraBits: u32): void {
  setWord(BASELINES, symbol, baseline);
  store<u8>(symbol, extraBits, EXTRA_BIT_COUNTS);
}

export function buildTable(table: usize, distribution: usize): void {
  const accuracy = accuracyOf(distribution);
  const size: u32 = 1 << accuracy;
  spreadSymbols(distribution);
  for (let symbol: u32 = 0; symbol < sizeOf(distribution); symbol++) {
    setWord(NEXT_RANKS, symbol, abs(shareOf(distribution, symbol)));
  }
  for (let index: u32 = 0; index < size; index++) {
    const state = stateAt(table, index);
    const symbol = u32(load<u8>(index, SYMBOL_OF_STATE));
    const extraBits = u32(load<u8>(symbol, EXTRA_BIT_COUNTS));
    const rank = addToWord(NEXT_RANKS, symbol, 1);
    const stateBits = accuracy - highBit(rank);
    store<u32>(state, wordAt(BASELINES, symbol), BASELINE);
    store<u32>(state, (1 << extraBits) - 1, EXTRA_MASK);
    store<usize>(state, stateAt(table, (rank << stateBits) - size), SUCCESSOR);
    store<u16>(state, (u32(1) << stateBits) - 1, STATE_MASK);
    store<u8>(state, stateBits, STATE_BITS);
    store<u8>(state, extraBits, EXTRA_BITS);
  }
}
