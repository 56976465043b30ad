import { HuffmanTable, type MsbBitReader } from "../../machinery/huffman/index.ts";

const LONGEST_CODE = 16;
/** 256 bytes, and match lengths from 3 to 256. */
const MAIN_SYMBOLS = 510;
/** Three kinds of run of unused symbols, and code lengths from 1 to 16. */
const LENGTH_SYMBOLS = 19;
const LAST_RUN_SYMBOL = 2;

/** Every length at its longest spelling. */
export const MOST_HEADER_BYTES: number = 2 * (MAIN_SYMBOLS + 2 * LENGTH_SYMBOLS + 8);

export interface BlockHeader {
  /** How many literals and matches the block has. */
  count: number;
  main: HuffmanTable;
  /** Codes the number of bits in a distance. */
  distances: HuffmanTable;
}

export function readBlockHeader(bits: MsbBitReader, windowBits: number): BlockHeader {
  const count = bits.read(16) || 0x10000;
  const lengthTable = readTable(bits, LENGTH_SYMBOLS, (used) => readPlainLengths(bits, used, true));
  const main = readTable(bits, MAIN_SYMBOLS, (used) => readCodedLengths(bits, used, lengthTable));
  const distances = readTable(bits, windowBits + 1, (used) => readPlainLengths(bits, used, false));
  return { count, main, distances };
}

/** A table says how many lengths follow. With none, it names its only symbol. */
function readTable(bits: MsbBitReader, symbolCount: number, readLengths: (used: number) => number[]): HuffmanTable {
  const countWidth = 32 - Math.clz32(symbolCount);
  const used = bits.read(countWidth);
  const only = used === 0 ? bits.read(countWidth) : 0;
  if (used > symbolCount || only >= symbolCount) throw impossibleTable(bits);
  if (used === 0) return HuffmanTable.constant(only);
  const lengths = readLengths(used);
  bits.checkEnd();
  return new HuffmanTable(lengths, "msb");
}

/** Three bits each; from 7 on, each further one bit adds one. */
function readPlainLengths(bits: MsbBitReader, used: number, mayLeapAfterRuns: boolean): number[] {
  const lengths: number[] = [];
  while (lengths.length < used) {
    let length = bits.read(3);
    while (length >= 7 && bits.read(1)) {
      if (++length > LONGEST_CODE) throw impossibleTable(bits);
    }
    lengths.push(length);
    if (mayLeapAfterRuns && lengths.length === LAST_RUN_SYMBOL + 1) addUnused(lengths, bits.read(2));
  }
  return lengths;
}

function readCodedLengths(bits: MsbBitReader, used: number, table: HuffmanTable): number[] {
  const lengths: number[] = [];
  while (lengths.length < used) {
    const symbol = bits.decode(table);
    if (symbol === 0) addUnused(lengths, 1);
    else if (symbol === 1) addUnused(lengths, 3 + bits.read(4));
    else if (symbol === 2) addUnused(lengths, 20 + bits.read(9));
    else lengths.push(symbol - LAST_RUN_SYMBOL);
  }
  return lengths;
}

function addUnused(lengths: number[], count: number): void {
  for (let i = 0; i < count; i++) lengths.push(0);
}

function impossibleTable(bits: MsbBitReader): Error {
  return bits.corrupt("the LZH data is damaged: a block's code table is impossible");
}
