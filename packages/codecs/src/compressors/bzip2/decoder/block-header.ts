import { HuffmanTable, type MsbBitReader } from "../../../machinery/huffman/index.ts";
import { FEWEST_TABLES, MOST_TABLES } from "../format.ts";
import { MoveToFront } from "../move-to-front.ts";

export const LONGEST_CODE = 20;

/** The fields before the selectors, with every byte value in use. */
const MOST_FIXED_BYTES = 40;

export interface BlockHeader {
  randomised: boolean;
  /** The row of the sorted rotations that holds the block itself. */
  origin: number;
  usedBytes: number[];
  /** The table of each group of symbols. */
  selectors: Uint8Array;
  tables: HuffmanTable[];
}

/** Reads from just past a block's checksum to its first symbol. */
export async function readBlockHeader(bits: MsbBitReader): Promise<BlockHeader> {
  if (!bits.has(MOST_FIXED_BYTES)) await bits.refill(MOST_FIXED_BYTES);
  const randomised = bits.read(1) === 1;
  const origin = bits.read(24);
  const usedBytes = readSetOfSixteen(bits).flatMap((row) => readSetOfSixteen(bits).map((column) => row * 16 + column));
  const tableCount = bits.read(3);
  const groupCount = bits.read(15);
  if (usedBytes.length === 0 || tableCount < FEWEST_TABLES || tableCount > MOST_TABLES) throw damagedHeader(bits);
  const selectors = await readSelectors(bits, groupCount, tableCount);
  const tables: HuffmanTable[] = [];
  while (tables.length < tableCount) tables.push(await readTable(bits, usedBytes.length + 2));
  return { randomised, origin, usedBytes, selectors, tables };
}

function readSetOfSixteen(bits: MsbBitReader): number[] {
  const members: number[] = [];
  for (let member = 0; member < 16; member++) {
    if (bits.read(1)) members.push(member);
  }
  return members;
}

async function readSelectors(bits: MsbBitReader, count: number, tableCount: number): Promise<Uint8Array> {
  const selectors = new Uint8Array(count);
  const recent = new MoveToFront(Array.from({ length: tableCount }, (_, table) => table));
  for (let group = 0; group < count; group++) {
    if (!bits.has(1)) await bits.refill(1);
    let rank = 0;
    while (bits.read(1)) {
      if (++rank === tableCount) throw damagedHeader(bits);
    }
    selectors[group] = recent.promote(rank);
  }
  return selectors;
}

/** Each length is reached from the one before it in steps of one. */
async function readTable(bits: MsbBitReader, symbolCount: number): Promise<HuffmanTable> {
  const lengths: number[] = [];
  if (!bits.has(1)) await bits.refill(1);
  for (let length = bits.read(5); lengths.length < symbolCount; ) {
    if (length < 1 || length > LONGEST_CODE) throw damagedHeader(bits);
    if (!bits.has(1)) await bits.refill(1);
    if (bits.read(1)) length += bits.read(1) ? -1 : 1;
    else lengths.push(length);
  }
  bits.checkEnd();
  return new HuffmanTable(lengths, "msb");
}

function damagedHeader(bits: MsbBitReader): Error {
  return bits.corrupt("the bzip2 data is damaged: a block's header is impossible");
}
