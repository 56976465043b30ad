import { chooseLengths } from "../../shared/code-lengths";
import { addToWord, lowBits, setWord, wordAt } from "../../shared/numbers";
import {
  DISTRIBUTION_SIZE,
  FIRST_DIRECT_HEADER,
  MAX_HUFFMAN_BITS,
  MAX_WEIGHT_ACCURACY,
  MOST_SYMBOLS,
} from "../../shared/rfc8878";
import { putBits, putEndMark, startBits } from "./bits";
import {
  bitsToShed,
  buildTable,
  firstState,
  normalize,
  putDistribution,
  putState,
  stateOfRank,
  TABLE_SIZE,
} from "./fse";

/** In place of an address, for what cannot be written. */
export const NOWHERE: usize = usize.MAX_VALUE;

const MOST_DIRECT_WEIGHTS: u32 = 128;

// By symbol.
const LENGTHS: usize = memory.data(4 * 256, 4);
const CODES: usize = memory.data(4 * 256, 4);
const WEIGHTS: usize = memory.data(256);
/** The last symbol's weight follows from the others, and is not stored. */
let weightCount: u32 = 0;

const WEIGHT_COUNTS: usize = memory.data(4 * MOST_SYMBOLS, 4);
const WEIGHT_DISTRIBUTION: usize = memory.data(DISTRIBUTION_SIZE, 2);
const WEIGHT_TABLE: usize = memory.data(TABLE_SIZE, 4);

/** Makes the code for 256 `counts`, and returns how many bits the symbols will take. */
export function buildCode(counts: usize): u32 {
  chooseLengths(LENGTHS, counts, 256, MAX_HUFFMAN_BITS);
  memory.fill(WEIGHTS, 0, 256);
  weightCount = 0;
  let bits: u32 = 0;
  // The longest codes have weight 1, and come first.
  for (let length = MAX_HUFFMAN_BITS, code: u32 = 0, weight = 1; length > 0; length--, code >>= 1) {
    for (let symbol: u32 = 0; symbol < 256; symbol++) {
      if (wordAt(LENGTHS, symbol) !== length) continue;
      setWord(CODES, symbol, code++);
      store<u8>(symbol, weight, WEIGHTS);
      weightCount = max(weightCount, symbol);
      bits += length * wordAt(counts, symbol);
    }
    if (code > 0) weight++;
  }
  return bits;
}

function weightOf(symbol: u32): u32 {
  return load<u8>(symbol, WEIGHTS);
}

/** Returns the next free byte, or NOWHERE for the rare weights that neither form can hold. */
export function putWeights(header: usize): usize {
  const start = header + 1;
  const compressedSize = compressWeights(start) - start;
  const directSize = weightCount <= MOST_DIRECT_WEIGHTS ? usize(weightCount + 1) >> 1 : NOWHERE;
  if (compressedSize < min<usize>(directSize, FIRST_DIRECT_HEADER)) {
    store<u8>(header, compressedSize);
    return start + compressedSize;
  }
  if (directSize === NOWHERE) return NOWHERE;
  store<u8>(header, FIRST_DIRECT_HEADER + weightCount - 1);
  store<u8>(weightCount, 0, WEIGHTS);
  for (let i: u32 = 0; i < weightCount; i += 2) store<u8>(start + i / 2, (weightOf(i) << 4) | weightOf(i + 1));
  return start + directSize;
}

/** Two states take turns. */
function compressWeights(at: usize): usize {
  memory.fill(WEIGHT_COUNTS, 0, 4 * MOST_SYMBOLS);
  for (let i: u32 = 0; i < weightCount; i++) addToWord(WEIGHT_COUNTS, weightOf(i), 1);
  // A decoder stops when its bits run out, and a lone symbol takes none.
  if (wordAt(WEIGHT_COUNTS, weightOf(0)) === weightCount) return NOWHERE;
  normalize(WEIGHT_DISTRIBUTION, WEIGHT_COUNTS, weightCount, MAX_WEIGHT_ACCURACY);
  buildTable(WEIGHT_TABLE, WEIGHT_DISTRIBUTION);
  let position = startBits(putDistribution(at, WEIGHT_DISTRIBUTION));
  let state = firstState(WEIGHT_TABLE, weightOf(weightCount - 1));
  let waiting = firstState(WEIGHT_TABLE, weightOf(weightCount - 2));
  for (let i = i32(weightCount) - 3; i >= 0; i--) {
    const bits = bitsToShed(WEIGHT_TABLE, state, weightOf(i));
    position = putBits(position, lowBits(state, bits), bits);
    const next = stateOfRank(WEIGHT_TABLE, weightOf(i), state >> bits);
    state = waiting;
    waiting = next;
  }
  return putEndMark(putState(putState(position, state), waiting));
}

/** @inline */
function codeAt(at: usize): u32 {
  return wordAt(CODES, load<u8>(at));
}

/** @inline */
function lengthAt(at: usize): u32 {
  return wordAt(LENGTHS, load<u8>(at));
}

/** The codes of two symbols, the first one highest. @inline */
function pairAt(at: usize): u64 {
  return (codeAt(at) << lengthAt(at + 1)) | codeAt(at + 1);
}

/** Writes the symbols from `from` to `to`, last first, and returns the next free byte. */
export function putSymbols(start: usize, from: usize, to: usize): usize {
  let position = startBits(start);
  let at = to;
  for (; at >= from + 4; at -= 4) {
    const laterBits = lengthAt(at - 2) + lengthAt(at - 1);
    const allBits = lengthAt(at - 4) + lengthAt(at - 3) + laterBits;
    position = putBits(position, (pairAt(at - 4) << laterBits) | pairAt(at - 2), allBits);
  }
  for (; at > from; at--) position = putBits(position, codeAt(at - 1), lengthAt(at - 1));
  return putEndMark(position);
}
