// A tree is given as a weight for each symbol: 0 if it is unused, else the higher the shorter its code.
import { FAILED, refuse } from "../shared/decoder";
import { addToWord, highBit, setWord, wordAt } from "../shared/numbers";
import { accuracyOf, FIRST_DIRECT_HEADER, MAX_HUFFMAN_BITS, MAX_WEIGHT_ACCURACY } from "../shared/rfc8878";
import {
  buildTable,
  DISTRIBUTION,
  defineSymbol,
  readDistribution,
  stateAfter,
  stateAt,
  stateBitCount,
  TABLE_SIZE,
  valueWith,
} from "./fse";
import { bitsAt, cursor, findEndMark, moveTo, take } from "./input";

const MOST_WEIGHTS: u32 = 255;
const NO_CODE = "the Huffman weights make no code";

/** By the next MAX_HUFFMAN_BITS bits: the length of a code, and in the byte above that its symbol. */
export const CODES: usize = memory.data(2 << MAX_HUFFMAN_BITS, 16);

const WEIGHTS: usize = memory.data(MOST_WEIGHTS + 1);
let weightCount: u32 = 0;
const WEIGHT_TABLE: usize = memory.data(TABLE_SIZE, 16);
/** By weight: where its next symbol's entries of CODES start. */
const NEXT_ENTRIES: usize = memory.data(4 * (MAX_HUFFMAN_BITS + 2), 4);

/** Fills CODES, every entry of it. */
export function readHuffmanTree(end: usize): bool {
  const header = u32(load<u8>(cursor));
  if (!take(1, end)) return false;
  const start = cursor;
  weightCount = 0;
  if (header < FIRST_DIRECT_HEADER) return take(header, end) && decodeWeights(start, cursor) && fillCodes();
  const count = header - FIRST_DIRECT_HEADER + 1;
  if (!take((count + 1) >> 1, end)) return false;
  for (let i: u32 = 0; i < count; i++) addWeight(bitsAt((start << 3) + 4 * (i ^ 1), 4));
  return fillCodes();
}

function addWeight(weight: u32): void {
  store<u8>(weightCount++, weight, WEIGHTS);
}

function weightOf(symbol: u32): u32 {
  return load<u8>(symbol, WEIGHTS);
}

/** Two states take turns until the bits run out. */
function decodeWeights(start: usize, end: usize): bool {
  moveTo(start);
  if (!readDistribution(end, MAX_HUFFMAN_BITS + 1, MAX_WEIGHT_ACCURACY)) return false;
  for (let weight: u32 = 0; weight <= MAX_HUFFMAN_BITS; weight++) defineSymbol(weight, weight, 0);
  buildTable(WEIGHT_TABLE, DISTRIBUTION);
  const accuracy = accuracyOf(DISTRIBUTION);
  let position = findEndMark(cursor, end);
  if (position === FAILED) return false;
  position -= 2 * accuracy;
  let state = stateAt(WEIGHT_TABLE, bitsAt(position + accuracy, accuracy));
  let waiting = stateAt(WEIGHT_TABLE, bitsAt(position, accuracy));
  while (position >= cursor << 3 && weightCount < MOST_WEIGHTS) {
    addWeight(valueWith(state, 0));
    position -= stateBitCount(state);
    const next = stateAfter(state, bitsAt(position, accuracy));
    state = waiting;
    waiting = next;
  }
  if (weightCount === 0 || weightCount === MOST_WEIGHTS) return refuse(NO_CODE);
  addWeight(valueWith(state, 0));
  moveTo(end);
  return true;
}

function spanOf(weight: u32): u32 {
  return (1 << weight) >> 1;
}

function fillCodes(): bool {
  let total: u32 = 0;
  for (let symbol: u32 = 0; symbol < weightCount; symbol++) total += spanOf(weightOf(symbol));
  if (total === 0 || highBit(total) >= MAX_HUFFMAN_BITS) return refuse(NO_CODE);
  // The last weight is left out: it is the one that brings the total to a power of two.
  const longest = highBit(total) + 1;
  const rest: u32 = (1 << longest) - total;
  if (popcnt(rest) !== 1) return refuse(NO_CODE);
  addWeight(highBit(rest) + 1);

  const scale = MAX_HUFFMAN_BITS - longest;
  memory.fill(NEXT_ENTRIES, 0, 4 * (MAX_HUFFMAN_BITS + 2));
  for (let symbol: u32 = 0; symbol < weightCount; symbol++) {
    addToWord(NEXT_ENTRIES, weightOf(symbol) + 1, spanOf(weightOf(symbol)) << scale);
  }
  for (let weight: u32 = 2; weight <= longest; weight++) {
    setWord(NEXT_ENTRIES, weight, wordAt(NEXT_ENTRIES, weight) + wordAt(NEXT_ENTRIES, weight - 1));
  }
  for (let symbol: u32 = 0; symbol < weightCount; symbol++) {
    const weight = weightOf(symbol);
    const span = spanOf(weight) << scale;
    const first = addToWord(NEXT_ENTRIES, weight, span);
    for (let i = first; i < first + span; i++) store<u16>(i << 1, (symbol << 8) | (longest + 1 - weight), CODES);
  }
  return true;
}
