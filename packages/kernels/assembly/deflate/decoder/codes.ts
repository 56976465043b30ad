// Huffman codes, laid out for decoding. A table answers for the short codes at once. The rare long ones are found by
// their rank, which needs no second tables.
import {
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceExtraBits,
  END_OF_BLOCK,
  FIXED_LITLEN_SYMBOLS,
  LITLEN_SYMBOLS,
  LONGEST_CODE,
  LONGEST_HEADER_CODE,
  lengthBase,
  lengthExtraBits,
  reverseBits,
  runExtraBits,
} from "../rfc1951";

// How many bits of input index each table.
export const LITLEN_BITS: u32 = 11;
export const DISTANCE_BITS: u32 = 9;
export const HEADER_BITS: u32 = LONGEST_HEADER_CODE;

export enum Alphabet {
  Header,
  Litlen,
  Distance,
}

// An entry, from the lowest byte up: the bits that it takes with its extra bits, the bits of its code alone, its value
// in 15 bits. A shift of 64 bits looks only at the lowest six of its count, so two flags fit above each.
export const IS_LITERAL: u32 = 0x80;
/** Neither a literal nor a length nor a distance: one of the three below. */
export const IS_RARE: u32 = 0x40;
export const IS_END: u32 = 0x4000;
export const IS_LONG: u32 = 0x8000;
const UNUSED: u32 = IS_RARE;
const ONE_CODE_BIT: u32 = 0x0101;

/** @inline */
export function bitsOf(entry: u32): u32 {
  return entry & 63;
}

/** The entry's value plus its extra bits, given the input from the start of its code. @inline */
export function valueIn(entry: u32, bits: u64): u32 {
  return (entry >> 16) + ((u32(bits) & ~(u32(-1) << entry)) >> (entry >> 8));
}

// A code in memory: for each length where its codes end, as numbers of 15 bits; for each length what to add to a code
// to get its rank; the entries by rank; the table.
const ENDS: usize = 0;
const RANK_OFFSETS: usize = ENDS + 4 * (LONGEST_CODE + 1);
const BY_RANK: usize = RANK_OFFSETS + 4 * (LONGEST_CODE + 1);
export const LONG_CODES_SIZE: usize = BY_RANK + 4 * FIXED_LITLEN_SYMBOLS;
const TABLE: usize = LONG_CODES_SIZE;

/** @inline */
export function lookUpShort(code: usize, tableBits: u32, bits: u64): u32 {
  return load<u32>(code + TABLE + ((u32(bits) & ((1 << tableBits) - 1)) << 2));
}

/** Only a complete code has long entries, and its last codes end at 2^15, so the search stops. @inline */
export function lookUpLong(code: usize, tableBits: u32, bits: u64): u32 {
  const number = reverseBits(u32(bits), LONGEST_CODE);
  let length = tableBits + 1;
  while (number >= load<u32>(code + (length << 2), ENDS)) length++;
  const rank = (number >> (LONGEST_CODE - length)) + load<u32>(code + (length << 2), RANK_OFFSETS);
  return load<u32>(code + (rank << 2), BY_RANK);
}

export function lookUp(code: usize, tableBits: u32, bits: u64): u32 {
  const entry = lookUpShort(code, tableBits, bits);
  return entry & IS_LONG ? lookUpLong(code, tableBits, bits) : entry;
}

/** For each length: how many codes have it, and then the rank of its next code. */
const COUNTS = memory.data(4 * (LONGEST_CODE + 1), 16);
const NEXT_RANKS = memory.data(4 * (LONGEST_CODE + 1), 16);

/** @inline */
function countOf(length: u32): u32 {
  return load<u32>(length << 2, COUNTS);
}

/** Builds a code from one length for each symbol. False if the lengths make none. */
export function buildCode(code: usize, alphabet: Alphabet, lengths: usize, symbols: u32): bool {
  memory.fill(COUNTS, 0, 4 * (LONGEST_CODE + 1));
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = u32(load<u8>(lengths + symbol));
    if (length !== 0) store<u32>(length << 2, countOf(length) + 1, COUNTS);
  }
  const filled = placeLengths(code);
  // The format allows for a lone code of one bit, and for no distances at all.
  const isLone = filled === 0 || (filled === 1 << (LONGEST_CODE - 1) && countOf(1) === 1);
  const isComplete = filled === 1 << LONGEST_CODE;
  if (!isComplete && (!isLone || alphabet === Alphabet.Header)) return false;
  rankEntries(code, alphabet, lengths, symbols);
  fillTable(code, tableBitsOf(alphabet), isComplete ? IS_RARE | IS_LONG : UNUSED + ONE_CODE_BIT);
  return true;
}

function tableBitsOf(alphabet: Alphabet): u32 {
  if (alphabet === Alphabet.Header) return HEADER_BITS;
  return alphabet === Alphabet.Litlen ? LITLEN_BITS : DISTANCE_BITS;
}

/** Gives each length its range of codes and of ranks. Returns how many of the 2^15 numbers the codes take up. */
function placeLengths(code: usize): u32 {
  let filled: u32 = 0;
  let rank: u32 = 0;
  for (let length: u32 = 1; length <= LONGEST_CODE; length++) {
    store<u32>(length << 2, rank, NEXT_RANKS);
    store<u32>(code + (length << 2), rank - (filled >> (LONGEST_CODE - length)), RANK_OFFSETS);
    filled += countOf(length) << (LONGEST_CODE - length);
    rank += countOf(length);
    store<u32>(code + (length << 2), filled, ENDS);
  }
  return filled;
}

function rankEntries(code: usize, alphabet: Alphabet, lengths: usize, symbols: u32): void {
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = u32(load<u8>(lengths + symbol));
    if (length === 0) continue;
    const rank = load<u32>(length << 2, NEXT_RANKS);
    store<u32>(length << 2, rank + 1, NEXT_RANKS);
    store<u32>(code + (rank << 2), meaningOf(alphabet, symbol) + length * ONE_CODE_BIT, BY_RANK);
  }
}

/** @inline */
function meaningOf(alphabet: Alphabet, symbol: u32): u32 {
  if (alphabet === Alphabet.Header) return (symbol << 16) | runExtraBits(symbol);
  if (alphabet === Alphabet.Distance) {
    return symbol < DISTANCE_SYMBOLS ? (distanceBase(symbol) << 16) | distanceExtraBits(symbol) : UNUSED;
  }
  if (symbol < END_OF_BLOCK) return (symbol << 16) | IS_LITERAL;
  if (symbol === END_OF_BLOCK) return IS_RARE | IS_END;
  return symbol < LITLEN_SYMBOLS ? (lengthBase(symbol) << 16) | lengthExtraBits(symbol) : UNUSED;
}

/** Grows the table from one slot, a bit at a time: doubling repeats the shorter codes, and each code is stored once. */
function fillTable(code: usize, tableBits: u32, vacant: u32): void {
  const table = code + TABLE;
  store<u32>(table, vacant);
  let rank: u32 = 0;
  for (let length: u32 = 1; length <= tableBits; length++) {
    const half: usize = 2 << length;
    memory.copy(table + half, table, half);
    const offset = load<u32>(code + (length << 2), RANK_OFFSETS);
    for (const end = rank + countOf(length); rank < end; rank++) {
      store<u32>(table + (reverseBits(rank - offset, length) << 2), load<u32>(code + (rank << 2), BY_RANK));
    }
  }
}
