import { canonicalCodes } from "../../../machinery/huffman/index.ts";
import { GROUP_SIZE } from "../format.ts";
import type { BitWriter } from "./bit-writer.ts";
import { chooseTables, type TableChoice } from "./choose-tables.ts";
import { MoveToFront } from "./move-to-front.ts";
import { sortRotations } from "./rotations.ts";

/** Writes all that follows a block's checksum. `block` is not empty, and has its runs shortened. */
export function writeBlock(bits: BitWriter, block: Uint8Array): void {
  const { lastBytes, origin } = sortRotations(block);
  const usedBytes = distinctBytes(block);
  const symbols = rankBytes(lastBytes, usedBytes);
  const choice = chooseTables(symbols, usedBytes.length + 2);
  bits.write(1, 0); // Not randomised.
  bits.write(24, origin);
  writeUsedBytes(bits, usedBytes);
  writeSelectors(bits, choice);
  for (const lengths of choice.tables) writeTable(bits, lengths);
  writeSymbols(bits, symbols, choice);
}

function distinctBytes(block: Uint8Array): number[] {
  const seen = new Uint8Array(256);
  for (let i = 0; i < block.length; i++) seen[block[i]] = 1;
  return [...seen.keys()].filter((byte) => seen[byte]);
}

/** Symbols 0 and 1 are the digits 1 and 2 of a binary count of zero ranks. Any other is a rank plus one, or the end. */
function rankBytes(bytes: Uint8Array, usedBytes: number[]): Uint16Array {
  const symbols = new Uint16Array(bytes.length + 1);
  const recent = new MoveToFront(usedBytes);
  let count = 0;
  for (let at = 0, front = recent.front; ; ) {
    const runStart = at;
    while (at < bytes.length && bytes[at] === front) at++;
    for (let run = at - runStart; run > 0; run = (run - 1) >> 1) symbols[count++] = (run - 1) & 1;
    if (at === bytes.length) break;
    const rank = recent.rankOf(bytes[at++]);
    front = recent.promote(rank);
    symbols[count++] = rank + 1;
  }
  symbols[count] = usedBytes.length + 1;
  return symbols.subarray(0, count + 1);
}

/** A map of sixteen rows of sixteen, without its empty rows. */
function writeUsedBytes(bits: BitWriter, usedBytes: number[]): void {
  const rows = new Uint16Array(16);
  for (const byte of usedBytes) rows[byte >> 4] |= 0x8000 >> (byte & 15);
  for (const row of rows) bits.write(1, row ? 1 : 0);
  for (const row of rows.filter(Boolean)) bits.write(16, row);
}

function writeSelectors(bits: BitWriter, { tables, selectors }: TableChoice): void {
  bits.write(3, tables.length);
  bits.write(15, selectors.length);
  const recent = new MoveToFront([...tables.keys()]);
  for (const table of selectors) {
    const rank = recent.rankOf(table);
    recent.promote(rank);
    // As many ones as the rank, then a zero.
    bits.write(rank + 1, (2 << rank) - 2);
  }
}

function writeTable(bits: BitWriter, lengths: Uint8Array): void {
  let current = lengths[0];
  bits.write(5, current);
  for (const length of lengths) {
    for (; current < length; current++) bits.write(2, 0b10);
    for (; current > length; current--) bits.write(2, 0b11);
    bits.write(1, 0);
  }
}

function writeSymbols(bits: BitWriter, symbols: Uint16Array, { tables, selectors }: TableChoice): void {
  const codesOfTable = tables.map(canonicalCodes);
  for (let group = 0; group < selectors.length; group++) {
    const lengths = tables[selectors[group]];
    const codes = codesOfTable[selectors[group]];
    const end = Math.min((group + 1) * GROUP_SIZE, symbols.length);
    for (let at = group * GROUP_SIZE; at < end; at++) bits.write(lengths[symbols[at]], codes[symbols[at]]);
  }
}
