// What deflate and inflate both know of the format.

export const WINDOW_SIZE: u32 = 32 * 1024;
export const SHORTEST_MATCH: u32 = 3;
export const LONGEST_MATCH: u32 = 258;
export const LONGEST_CODE: u32 = 15;

export const STORED_BLOCK: u32 = 0;
export const FIXED_BLOCK: u32 = 1;
export const DYNAMIC_BLOCK: u32 = 2;

// The first alphabet: 256 literals, the end of the block, then the lengths.
export const END_OF_BLOCK: u32 = 256;
export const FIRST_LENGTH_SYMBOL: u32 = 257;
export const LITLEN_SYMBOLS: u32 = 286;
export const DISTANCE_SYMBOLS: u32 = 30;
/** The fixed codes have two more symbols each, which no data may use. */
export const FIXED_LITLEN_SYMBOLS: u32 = 288;
export const FIXED_DISTANCE_SYMBOLS: u32 = 32;
export const FIXED_DISTANCE_BITS: u32 = 5;

// The alphabet in which a block's header gives the lengths of its codes: 0 to 15, then three kinds of run.
export const HEADER_SYMBOLS: u32 = 19;
export const FEWEST_HEADER_SYMBOLS: u32 = 4;
export const LONGEST_HEADER_CODE: u32 = 7;
export const REPEAT_LAST: u32 = 16;
export const FEW_ZEROS: u32 = 17;
export const MANY_ZEROS: u32 = 18;

const HEADER_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

export function headerSymbolAt(place: u32): u32 {
  return load<u8>(place, HEADER_ORDER);
}

export function runExtraBits(symbol: u32): u32 {
  if (symbol < REPEAT_LAST) return 0;
  return symbol === MANY_ZEROS ? 7 : symbol - REPEAT_LAST + 2;
}

export function shortestRun(symbol: u32): u32 {
  return symbol === MANY_ZEROS ? 11 : 3;
}

export function fixedLitlenBits(symbol: u32): u32 {
  if (symbol < 144 || symbol >= 280) return 8;
  return symbol < END_OF_BLOCK ? 9 : 7;
}

/** After the first eight, every four length symbols have one more extra bit. The last stands for 258 alone. @inline */
export function lengthExtraBits(symbol: u32): u32 {
  const rank = symbol - FIRST_LENGTH_SYMBOL;
  return rank < 8 || symbol === LITLEN_SYMBOLS - 1 ? 0 : (rank >> 2) - 1;
}

/** @inline */
export function lengthBase(symbol: u32): u32 {
  const rank = symbol - FIRST_LENGTH_SYMBOL;
  if (symbol === LITLEN_SYMBOLS - 1) return LONGEST_MATCH;
  return SHORTEST_MATCH + (rank < 4 ? rank : (4 | (rank & 3)) << lengthExtraBits(symbol));
}

/** After the first four, every two distance symbols have one more extra bit. @inline */
export function distanceExtraBits(symbol: u32): u32 {
  return symbol < 4 ? 0 : (symbol >> 1) - 1;
}

/** @inline */
export function distanceBase(symbol: u32): u32 {
  return 1 + (symbol < 2 ? symbol : (2 | (symbol & 1)) << distanceExtraBits(symbol));
}

/** Codes are packed with their first bit lowest. This turns the low `length` bits around, up to 16. @inline */
export function reverseBits(code: u32, length: u32): u32 {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return (((bits & 0xff) << 8) | (bits >> 8)) >> (16 - length);
}
