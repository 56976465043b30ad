import { addToWord, highBit, lowBits, wordAt } from "../../shared/numbers";
import {
  COMPRESSED,
  DISTRIBUTION_SIZE,
  extraBitsOf,
  FIELD_COUNT,
  LITERAL_LENGTH,
  LONG_SEQUENCE_COUNT,
  MATCH_LENGTH,
  MIN_MATCH,
  MOST_SYMBOLS,
  makeCertain,
  maxAccuracyOf,
  OFFSET,
  PREDEFINED,
  predefinedFor,
  RLE,
  sizeOf,
} from "../../shared/rfc8878";
import { MATCHES } from "../layout";
import { MATCH_SIZE } from "../search/matches";
import { putBits, putEndMark, putNumber, startBits } from "./bits";
import {
  bitsToShed,
  buildTable,
  COST_PER_BIT,
  costOf,
  firstState,
  normalize,
  putDistribution,
  putState,
  stateOfRank,
  TABLE_SIZE,
} from "./fse";

// A sequence takes the place of its match: a symbol for each field, the count of its extra bits, and those bits.
const EXTRA_COUNT: usize = 3;
const EXTRA_BITS: usize = 4;

const COUNTS_SIZE: i32 = 4 * MOST_SYMBOLS;
const COUNTS: usize = memory.data(FIELD_COUNT * COUNTS_SIZE, 16);
const TABLES: usize = memory.data(FIELD_COUNT * TABLE_SIZE, 16);
const FITTED: usize = memory.data(DISTRIBUTION_SIZE, 2);

// From this length on, each symbol covers one power of two.
const SHORT_LENGTHS: u32 = 128;
const LITERAL_SYMBOL_BIAS: u32 = 19;
const MATCH_SYMBOL_BIAS: u32 = 36;
const SHORT_SYMBOLS: usize = memory.data(FIELD_COUNT * SHORT_LENGTHS);

listShortSymbols(LITERAL_LENGTH);
listShortSymbols(MATCH_LENGTH);

function listShortSymbols(field: u32): void {
  for (let symbol: u32 = 0, length: u32 = 0; length < SHORT_LENGTHS; symbol++) {
    const span: u32 = 1 << extraBitsOf(field, symbol);
    memory.fill(SHORT_SYMBOLS + field * SHORT_LENGTHS + length, u8(symbol), span);
    length += span;
  }
}

/** `length` is counted from the field's lowest. @inline */
function symbolOfLength(field: u32, length: u32, bias: u32): u32 {
  return length < SHORT_LENGTHS ? load<u8>(SHORT_SYMBOLS + field * SHORT_LENGTHS + length) : highBit(length) + bias;
}

/** @inline */
function countsOf(field: u32): usize {
  return COUNTS + field * COUNTS_SIZE;
}

/** @inline */
function tableOf(field: u32): usize {
  return TABLES + field * TABLE_SIZE;
}

export function clearCounts(): void {
  memory.fill(COUNTS, 0, FIELD_COUNT * COUNTS_SIZE);
}

/** @inline */
function noteSymbol(sequence: usize, field: u32, symbol: u32): void {
  store<u8>(sequence + field, symbol);
  addToWord(countsOf(field), symbol, 1);
}

/** Each baseline is a multiple of its symbol's span, so the extra bits are the low bits: 16, 16 and 23 at most. @inline */
export function noteSequence(sequence: usize, literalLength: u32, offsetValue: u32, matchLength: u32): void {
  const literalSymbol = symbolOfLength(LITERAL_LENGTH, literalLength, LITERAL_SYMBOL_BIAS);
  const matchSymbol = symbolOfLength(MATCH_LENGTH, matchLength - MIN_MATCH, MATCH_SYMBOL_BIAS);
  const offsetSymbol = highBit(offsetValue);
  noteSymbol(sequence, LITERAL_LENGTH, literalSymbol);
  noteSymbol(sequence, OFFSET, offsetSymbol);
  noteSymbol(sequence, MATCH_LENGTH, matchSymbol);
  const literalBits = extraBitsOf(LITERAL_LENGTH, literalSymbol);
  const matchBits = extraBitsOf(MATCH_LENGTH, matchSymbol);
  const ofLengths = lowBits(literalLength, literalBits) | (lowBits(matchLength - MIN_MATCH, matchBits) << literalBits);
  const ofOffset = u64(lowBits(offsetValue, offsetSymbol)) << (literalBits + matchBits);
  store<u8>(sequence, literalBits + matchBits + offsetSymbol, EXTRA_COUNT);
  store<u64>(sequence, ofOffset | ofLengths, EXTRA_BITS, 4);
}

/** Ends a block with the sequences up to `sequencesEnd`, and returns the next free byte. */
export function putSequences(start: usize, sequencesEnd: usize): usize {
  const count = u32((sequencesEnd - MATCHES) / MATCH_SIZE);
  const modes = putCount(start, count);
  if (count === 0) return modes;
  let at = putNumber(modes, 0, 1);
  for (let field: u32 = 0; field < FIELD_COUNT; field++) at = putTable(at, modes, field, count);
  return putEndMark(putStream(startBits(at), sequencesEnd - MATCH_SIZE));
}

function putCount(at: usize, count: u32): usize {
  if (count < 128) return putNumber(at, count, 1);
  if (count < LONG_SEQUENCE_COUNT) return putNumber(at, (128 + (count >> 8)) | ((count & 0xff) << 8), 2);
  return putNumber(at, 255 | ((count - LONG_SEQUENCE_COUNT) << 8), 3);
}

/** Chooses the cheapest way to give a field's table, notes it in the byte at `modes`, and builds the table. */
function putTable(at: usize, modes: usize, field: u32, total: u32): usize {
  const counts = countsOf(field);
  const anySymbol = u32(load<u8>(MATCHES + field));
  let mode = RLE;
  let end: usize;
  if (wordAt(counts, anySymbol) === total) {
    makeCertain(FITTED, anySymbol);
    end = putNumber(at, anySymbol, 1);
  } else {
    normalize(FITTED, counts, total, maxAccuracyOf(field));
    end = putDistribution(at, FITTED);
    const fittedCost = u32(end - at) * 8 * COST_PER_BIT + costOf(counts, FITTED);
    const predefined = predefinedFor(field);
    mode = sizeOf(FITTED) > sizeOf(predefined) || fittedCost < costOf(counts, predefined) ? COMPRESSED : PREDEFINED;
  }
  store<u8>(modes, u32(load<u8>(modes)) | (mode << (6 - 2 * field)));
  buildTable(tableOf(field), mode === PREDEFINED ? predefinedFor(field) : FITTED);
  return mode === PREDEFINED ? at : end;
}

/** @inline */
function putExtraBits(position: usize, sequence: usize): usize {
  return putBits(position, load<u64>(sequence, EXTRA_BITS, 4), load<u8>(sequence, EXTRA_COUNT));
}

/** The decoder reads backward, so everything is written in the opposite order. */
function putStream(start: usize, last: usize): usize {
  let literalState = firstState(tableOf(LITERAL_LENGTH), load<u8>(last, LITERAL_LENGTH));
  let offsetState = firstState(tableOf(OFFSET), load<u8>(last, OFFSET));
  let matchState = firstState(tableOf(MATCH_LENGTH), load<u8>(last, MATCH_LENGTH));
  let position = putExtraBits(start, last);
  for (let sequence = last - MATCH_SIZE; sequence >= MATCHES; sequence -= MATCH_SIZE) {
    const literalSymbol = u32(load<u8>(sequence, LITERAL_LENGTH));
    const literalBits = bitsToShed(tableOf(LITERAL_LENGTH), literalState, literalSymbol);
    let shed = lowBits(literalState, literalBits);
    literalState = stateOfRank(tableOf(LITERAL_LENGTH), literalSymbol, literalState >> literalBits);

    const matchSymbol = u32(load<u8>(sequence, MATCH_LENGTH));
    const matchBits = bitsToShed(tableOf(MATCH_LENGTH), matchState, matchSymbol);
    shed = (shed << matchBits) | lowBits(matchState, matchBits);
    matchState = stateOfRank(tableOf(MATCH_LENGTH), matchSymbol, matchState >> matchBits);

    const offsetSymbol = u32(load<u8>(sequence, OFFSET));
    const offsetBits = bitsToShed(tableOf(OFFSET), offsetState, offsetSymbol);
    shed = (shed << offsetBits) | lowBits(offsetState, offsetBits);
    offsetState = stateOfRank(tableOf(OFFSET), offsetSymbol, offsetState >> offsetBits);

    position = putExtraBits(putBits(position, shed, literalBits + matchBits + offsetBits), sequence);
  }
  return putState(putState(putState(position, matchState), offsetState), literalState);
}
