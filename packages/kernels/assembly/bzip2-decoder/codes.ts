// A block's Huffman codes. Those of one length are consecutive numbers, and follow all shorter ones.
import { setWord, wordAt } from "../shared/numbers";

export const LONGEST_CODE: u32 = 20;
export const MOST_SYMBOLS: u32 = 258;
const QUICK_BITS: u32 = 10;
const LENGTH_BITS: u32 = 5;

// An entry is a symbol above the length of its code, or 0 for none. A table has these parts:
/** By the next QUICK_BITS bits: the entry, if its code is no longer. */
const QUICK: usize = 0;
/** By length: the first number of LONGEST_CODE bits that starts with no code of that length or less. */
const LIMITS: usize = 2 << QUICK_BITS;
/** By length: what to add to a code to get its place in SORTED. */
const CODE_TO_PLACE: usize = LIMITS + 4 * (LONGEST_CODE + 1);
/** The entries in the order of their codes. */
const SORTED: usize = CODE_TO_PLACE + 4 * (LONGEST_CODE + 1);
export const TABLE_SIZE: u32 = u32(SORTED) + 4 * MOST_SYMBOLS;

/** False if the lengths, of 1 to LONGEST_CODE, ask for more codes than there are. They may leave some unused. */
export function buildTable(table: usize, lengths: usize, symbolCount: u32): bool {
  memory.fill(table + QUICK, 0, LIMITS);
  for (let length: u32 = 1, code: u32 = 0, place: u32 = 0; length <= LONGEST_CODE; length++, code <<= 1) {
    setWord(table + CODE_TO_PLACE, length, place - code);
    for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
      if (u32(load<u8>(lengths + symbol)) !== length) continue;
      if (code >> length > 0) return false;
      const entry = (symbol << LENGTH_BITS) | length;
      setWord(table + SORTED, place++, entry);
      if (length <= QUICK_BITS) fillQuick(table, code << (QUICK_BITS - length), 1 << (QUICK_BITS - length), entry);
      code++;
    }
    setWord(table + LIMITS, length, code << (LONGEST_CODE - length));
  }
  return true;
}

function fillQuick(table: usize, first: u32, count: u32, entry: u32): void {
  for (let i = first; i < first + count; i++) store<u16>(table + (i << 1), entry, QUICK);
}

/** The entry for the code that is highest in `bits`. @inline */
export function lookUp(table: usize, bits: u32): u32 {
  const entry = u32(load<u16>(table + ((bits >> (32 - QUICK_BITS)) << 1), QUICK));
  if (entry !== 0) return entry;
  for (let length = QUICK_BITS + 1; length <= LONGEST_CODE; length++) {
    if (bits >> (32 - LONGEST_CODE) >= wordAt(table + LIMITS, length)) continue;
    return wordAt(table + SORTED, wordAt(table + CODE_TO_PLACE, length) + (bits >> (32 - length)));
  }
  return 0;
}

/** @inline */
export function symbolOf(entry: u32): u32 {
  return entry >> LENGTH_BITS;
}

/** @inline */
export function lengthOf(entry: u32): u32 {
  return entry & ((1 << LENGTH_BITS) - 1);
}
