// Huffman codes from counts. A code is a table with a word for each symbol: its bits, above a byte for their number.
import { addToWord, setWord, wordAt } from "../../shared/numbers";
import { LONGEST_CODE, reverseBits } from "../rfc1951";

/** For each length: how many codes have it, and then its next code. */
const BY_LENGTH = memory.data(4 * (LONGEST_CODE + 1), 16);

/** Adds the bits to a code that has only its lengths, by the rule of RFC 1951, 3.2.2. */
export function assignBits(code: usize, symbols: u32): void {
  memory.fill(BY_LENGTH, 0, 4 * (LONGEST_CODE + 1));
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    if (wordAt(code, symbol) !== 0) addToWord(BY_LENGTH, wordAt(code, symbol), 1);
  }
  for (let length: u32 = 1, first: u32 = 0; length <= LONGEST_CODE; length++) {
    const next = (first + wordAt(BY_LENGTH, length)) << 1;
    setWord(BY_LENGTH, length, first);
    first = next;
  }
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = wordAt(code, symbol);
    if (length === 0) continue;
    setWord(code, symbol, (reverseBits(wordAt(BY_LENGTH, length), length) << 8) | length);
    addToWord(BY_LENGTH, length, 1);
  }
}

/** The bits that a code takes for these counts. */
export function costOf(code: usize, counts: usize, symbols: u32): u32 {
  let bits: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) bits += wordAt(counts, symbol) * (wordAt(code, symbol) & 0xff);
  return bits;
}
