// The header of a dynamic block: the lengths of its codes, in runs, in a code of their own.

import { chooseLengths } from "../../shared/code-lengths";
import { addToWord, setWord, wordAt } from "../../shared/numbers";
import {
  DISTANCE_SYMBOLS,
  FEW_ZEROS,
  FEWEST_HEADER_SYMBOLS,
  FIRST_LENGTH_SYMBOL,
  HEADER_SYMBOLS,
  headerSymbolAt,
  LITLEN_SYMBOLS,
  LONGEST_HEADER_CODE,
  MANY_ZEROS,
  REPEAT_LAST,
  runExtraBits,
  shortestRun,
} from "../rfc1951";
import { assignBits, costOf } from "./codes";
import { putBits, putCode } from "./output";
import { DISTANCES_AT } from "./sequences";

const COUNTS = memory.data(4 * HEADER_SYMBOLS, 16);
const CODE = memory.data(4 * HEADER_SYMBOLS, 16);
/** A word for each symbol of the header, with its extra bits above it. */
const ITEMS = memory.data(4 * (LITLEN_SYMBOLS + DISTANCE_SYMBOLS), 16);

let items: u32 = 0;
let litlenCount: u32 = 0;
let distanceCount: u32 = 0;
let headerCount: u32 = 0;

/** Readies the header for a code that has only its lengths yet. Returns the bits that it will take. */
export function planHeader(code: usize): u32 {
  memory.fill(COUNTS, 0, 4 * HEADER_SYMBOLS);
  items = 0;
  litlenCount = addLengths(code, LITLEN_SYMBOLS);
  distanceCount = addLengths(code + DISTANCES_AT, DISTANCE_SYMBOLS);
  chooseLengths(CODE, COUNTS, HEADER_SYMBOLS, LONGEST_HEADER_CODE);
  headerCount = HEADER_SYMBOLS;
  while (wordAt(CODE, headerSymbolAt(headerCount - 1)) === 0) headerCount--;
  let bits = 5 + 5 + 4 + 3 * headerCount + costOf(CODE, COUNTS, HEADER_SYMBOLS);
  for (let symbol = REPEAT_LAST; symbol < HEADER_SYMBOLS; symbol++)
    bits += wordAt(COUNTS, symbol) * runExtraBits(symbol);
  return bits;
}

export function writeHeader(): void {
  putBits(litlenCount - FIRST_LENGTH_SYMBOL, 5);
  putBits(distanceCount - 1, 5);
  // The first four places are for runs and zero, and some symbol has a length, so there are more than four.
  putBits(headerCount - FEWEST_HEADER_SYMBOLS, 4);
  for (let place: u32 = 0; place < headerCount; place++) putBits(wordAt(CODE, headerSymbolAt(place)), 3);
  assignBits(CODE, HEADER_SYMBOLS);
  for (let i: u32 = 0; i < items; i++) {
    const symbol = wordAt(ITEMS, i) & 0xff;
    putCode(wordAt(CODE, symbol));
    if (symbol >= REPEAT_LAST) putBits(wordAt(ITEMS, i) >> 8, runExtraBits(symbol));
  }
}

/** Adds the lengths up to the last symbol in use, and returns their number. */
function addLengths(code: usize, symbols: u32): u32 {
  let used = symbols;
  while (wordAt(code, used - 1) === 0) used--;
  for (let start: u32 = 0, end: u32 = 0; start < used; start = end) {
    const length = wordAt(code, start);
    while (end < used && wordAt(code, end) === length) end++;
    let left = end - start;
    if (length === 0) left = addRuns(FEW_ZEROS, addRuns(MANY_ZEROS, left));
    else {
      addItem(length, 0);
      left = addRuns(REPEAT_LAST, left - 1);
    }
    for (; left > 0; left--) addItem(length, 0);
  }
  return used;
}

/** Covers what it can of `count` lengths with one kind of run, and returns how many are left. @inline */
function addRuns(symbol: u32, count: u32): u32 {
  let left = count;
  while (left >= shortestRun(symbol)) {
    const extra = min(left - shortestRun(symbol), (u32(1) << runExtraBits(symbol)) - 1);
    addItem(symbol, extra);
    left -= shortestRun(symbol) + extra;
  }
  return left;
}

/** @inline */
function addItem(symbol: u32, extra: u32): void {
  setWord(ITEMS, items++, (extra << 8) | symbol);
  addToWord(COUNTS, symbol, 1);
}
