// What zstd's format fixes, for its decoder and its encoder.

export const MAX_BLOCK_SIZE: usize = 128 * 1024;
export const BLOCK_HEADER_SIZE: usize = 3;
export const MIN_MATCH: u32 = 3;
export const MAX_HUFFMAN_BITS: u32 = 11;
export const MIN_ACCURACY: u32 = 5;
export const MAX_WEIGHT_ACCURACY: u32 = 6;
export const MOST_STATES: u32 = 512;
export const MOST_SYMBOLS: u32 = 64;

// The types of a block, and of its literals.
export const RAW: u32 = 0;
export const RLE: u32 = 1;
export const COMPRESSED: u32 = 2;

// How a table for sequences is given. RLE and COMPRESSED are as above.
export const PREDEFINED: u32 = 0;
export const REPEATED: u32 = 3;

/** From this first byte on, a Huffman tree's weights are stored plainly. */
export const FIRST_DIRECT_HEADER: u32 = 128;
export const JUMP_TABLE_SIZE: usize = 6;
/** A count of sequences from this one on takes three bytes. */
export const LONG_SEQUENCE_COUNT: u32 = 0x7f00;
/** Offset values up to this one name a recent offset. Higher ones are the offset plus this. */
export const RECENT_VALUES: u32 = 3;

/** How many bits each of the two sizes of compressed literals has. */
export function huffmanSizeBits(sizeFormat: u32): u32 {
  return 6 + 4 * max<u32>(sizeFormat, 1);
}

// The three numbers of a sequence, in the order of their tables. Each is a symbol, and extra bits to add to its baseline.
export const LITERAL_LENGTH: u32 = 0;
export const OFFSET: u32 = 1;
export const MATCH_LENGTH: u32 = 2;
export const FIELD_COUNT: u32 = 3;

const LITERAL_EXTRA_BITS: usize = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const MATCH_EXTRA_BITS: usize = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3,
  3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);

export function symbolCountOf(field: u32): u32 {
  return field === LITERAL_LENGTH ? 36 : field === OFFSET ? 32 : 53;
}

export function maxAccuracyOf(field: u32): u32 {
  return field === OFFSET ? 8 : 9;
}

/** @inline */
export function extraBitsOf(field: u32, symbol: u32): u32 {
  if (field === OFFSET) return symbol;
  return load<u8>((field === LITERAL_LENGTH ? LITERAL_EXTRA_BITS : MATCH_EXTRA_BITS) + symbol);
}

/** The baseline of symbol 0. Each further one starts where the values of the one before it end. */
export function lowestValueOf(field: u32): u32 {
  return field === LITERAL_LENGTH ? 0 : field === OFFSET ? 1 : MIN_MATCH;
}

// A distribution gives each symbol its share of an FSE table's 2 ** accuracy states, where -1 stands for "less than
// one". In memory it is 16-bit numbers: the accuracy, the count of symbols, and the shares.
export const DISTRIBUTION_SIZE: i32 = 2 * (2 + i32(MOST_SYMBOLS));

const PREDEFINED_LITERALS: usize = memory.data<i16>([
  6, 36, 4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
const PREDEFINED_OFFSETS: usize = memory.data<i16>([
  5, 29, 1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
const PREDEFINED_MATCHES: usize = memory.data<i16>([
  6, 53, 1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

export function predefinedFor(field: u32): usize {
  return field === LITERAL_LENGTH ? PREDEFINED_LITERALS : field === OFFSET ? PREDEFINED_OFFSETS : PREDEFINED_MATCHES;
}

export function accuracyOf(distribution: usize): u32 {
  return load<u16>(distribution);
}

export function sizeOf(distribution: usize): u32 {
  return load<u16>(distribution, 2);
}

export function shareOf(distribution: usize, symbol: u32): i32 {
  return load<i16>(distribution + 2 * symbol, 4);
}

export function setShare(distribution: usize, symbol: u32, share: i32): void {
  store<i16>(distribution + 2 * symbol, share, 4);
}

export function setShape(distribution: usize, accuracy: u32, symbolCount: u32): void {
  store<u16>(distribution, accuracy);
  store<u16>(distribution, symbolCount, 2);
}

/** Makes the distribution of an RLE table, in which one symbol takes no bits. */
export function makeCertain(distribution: usize, symbol: u32): void {
  memory.fill(distribution, 0, DISTRIBUTION_SIZE);
  setShape(distribution, 0, symbol + 1);
  setShare(distribution, symbol, 1);
}

/** Filled by `spreadSymbols`. */
export const SYMBOL_OF_STATE: usize = memory.data(MOST_STATES);

/** The shares must add up to the table's size. */
export function spreadSymbols(distribution: usize): void {
  const size: u32 = 1 << accuracyOf(distribution);
  const step = (size >> 1) + (size >> 3) + 3;
  let rareStart = size;
  for (let symbol: u32 = 0; symbol < sizeOf(distribution); symbol++) {
    if (shareOf(distribution, symbol) < 0) store<u8>(--rareStart, symbol, SYMBOL_OF_STATE);
  }
  let state: u32 = 0;
  for (let symbol: u32 = 0; symbol < sizeOf(distribution); symbol++) {
    for (let left = shareOf(distribution, symbol); left > 0; left--) {
      store<u8>(state, symbol, SYMBOL_OF_STATE);
      do state = (state + step) & (size - 1);
      while (state >= rareStart);
    }
  }
}
