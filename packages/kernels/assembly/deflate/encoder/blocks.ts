// Writes a block in whichever of the three forms is shortest.

import { chooseLengths } from "../../shared/code-lengths";
import { setWord, wordAt } from "../../shared/numbers";
import {
  DISTANCE_SYMBOLS,
  DYNAMIC_BLOCK,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_BLOCK,
  FIXED_DISTANCE_BITS,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITLEN_SYMBOLS,
  fixedLitlenBits,
  LITLEN_SYMBOLS,
  LONGEST_CODE,
  lengthExtraBits,
  STORED_BLOCK,
} from "../rfc1951";
import { assignBits, costOf } from "./codes";
import { planHeader, writeHeader } from "./header";
import { output, padToByte, putBits } from "./output";
import { DISTANCES_AT, TABLE_SIZE } from "./sequences";
import { CODE, writeSymbols } from "./symbols";

const LONGEST_STORED: u32 = 0xffff;
/** Padding at its worst, and the length twice. */
const STORED_HEADER_BITS: u32 = 7 + 32;
/** Below this many bits in the fixed codes, others can hardly pay for their header. */
const FEWEST_DYNAMIC_BITS: u32 = 256;
const ALL_SYMBOLS: u32 = TABLE_SIZE / 4;
const FIXED_CODE = memory.data(TABLE_SIZE, 64);

export function prepareFixedCode(): void {
  for (let symbol: u32 = 0; symbol < ALL_SYMBOLS; symbol++) {
    setWord(FIXED_CODE, symbol, symbol < FIXED_LITLEN_SYMBOLS ? fixedLitlenBits(symbol) : FIXED_DISTANCE_BITS);
  }
  assignBoth(FIXED_CODE);
}

/** Writes the input from `start` to `end`, which the sequences before `sequencesEnd` cover with these counts. */
export function writeBlock(start: u32, end: u32, sequencesEnd: u32, counts: usize, isLast: bool): void {
  setWord(counts, END_OF_BLOCK, 1);
  const fixedBits = costOf(FIXED_CODE, counts, ALL_SYMBOLS);
  const dynamicBits = fixedBits < FEWEST_DYNAMIC_BITS ? fixedBits : planDynamic(counts);
  if ((end - start) * 8 + STORED_HEADER_BITS <= min(fixedBits, dynamicBits) + extraBitsOf(counts)) {
    writeStored(start, end, isLast);
    return;
  }
  if (dynamicBits < fixedBits) {
    putBlockType(DYNAMIC_BLOCK, isLast);
    writeHeader();
    assignBoth(CODE);
  } else {
    putBlockType(FIXED_BLOCK, isLast);
    memory.copy(CODE, FIXED_CODE, TABLE_SIZE);
  }
  writeSymbols(start, sequencesEnd);
}

/** Writes one block even for no bytes, which is how a stream is brought to a byte boundary. */
export function writeStored(start: u32, end: u32, isLast: bool): void {
  let at = start;
  do {
    const length = min(end - at, LONGEST_STORED);
    putBlockType(STORED_BLOCK, isLast && at + length === end);
    padToByte();
    putBits(length | (~length << 16), 32);
    memory.copy(output.at, at, length);
    output.at += length;
    at += length;
  } while (at < end);
}

function putBlockType(type: u32, isLast: bool): void {
  putBits(u32(isLast) | (type << 1), 3);
}

function planDynamic(counts: usize): u32 {
  chooseLengths(CODE, counts, FIXED_LITLEN_SYMBOLS, LONGEST_CODE);
  chooseLengths(CODE + DISTANCES_AT, counts + DISTANCES_AT, FIXED_DISTANCE_SYMBOLS, LONGEST_CODE);
  return planHeader(CODE) + costOf(CODE, counts, ALL_SYMBOLS);
}

function assignBoth(code: usize): void {
  assignBits(code, FIXED_LITLEN_SYMBOLS);
  assignBits(code + DISTANCES_AT, FIXED_DISTANCE_SYMBOLS);
}

function extraBitsOf(counts: usize): u32 {
  let bits: u32 = 0;
  for (let symbol = FIRST_LENGTH_SYMBOL; symbol < LITLEN_SYMBOLS; symbol++) {
    bits += wordAt(counts, symbol) * lengthExtraBits(symbol);
  }
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOLS; symbol++) {
    bits += wordAt(counts + DISTANCES_AT, symbol) * distanceExtraBits(symbol);
  }
  return bits;
}
