// What the search has chosen and no block holds yet, and how often it uses each symbol.
import {
  DISTANCE_SYMBOLS,
  FIRST_LENGTH_SYMBOL,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITLEN_SYMBOLS,
  LITLEN_SYMBOLS,
  LONGEST_MATCH,
  lengthBase,
} from "../rfc1951";

/** Some literals, which stay in the input, and then a match. */
@unmanaged
class Sequence {
  literals!: u16;
  /** Zero if no match follows. */
  length!: u16;
  distanceSymbol!: u16;
  distanceExtra!: u16;
}

/** @inline */
export function sequenceAt(at: u32): Sequence {
  return changetype<Sequence>(at);
}

export const SEQUENCE_SIZE: u32 = 8;
export const SEQUENCES_SIZE: u32 = 32 * 1024 * SEQUENCE_SIZE;
export const SEQUENCES = u32(memory.data(SEQUENCES_SIZE, 64));
/** The distance symbol that goes with a length of zero. Neither takes any bits. */
export const NO_DISTANCE: u32 = DISTANCE_SYMBOLS;

// Tables with a word for each symbol hold both alphabets, the distances second.
export const DISTANCES_AT: u32 = 4 * FIXED_LITLEN_SYMBOLS;
export const TABLE_SIZE: u32 = DISTANCES_AT + 4 * FIXED_DISTANCE_SYMBOLS;
export const STRIP_COUNTS = memory.data(TABLE_SIZE, 64);

/** For each length, its symbol. */
const LENGTH_SYMBOLS = memory.data(2 * (LONGEST_MATCH + 1), 16);

export function prepareLengthSymbols(): void {
  for (let symbol = FIRST_LENGTH_SYMBOL; symbol < LITLEN_SYMBOLS; symbol++) {
    for (let length = lengthBase(symbol); length <= LONGEST_MATCH; length++) {
      store<u16>(length << 1, symbol, LENGTH_SYMBOLS);
    }
  }
}

/** @inline */
export function lengthSymbolOf(length: u32): u32 {
  return load<u16>(length << 1, LENGTH_SYMBOLS);
}

/** @inline */
export function count(symbol: u32, change: i32): void {
  store<u32>(symbol << 2, load<u32>(symbol << 2, STRIP_COUNTS) + change, STRIP_COUNTS);
}

/** @inline */
export function countLiterals(start: u32, end: u32): void {
  for (let at = start; at < end; at++) count(load<u8>(at), 1);
}

/** The literals are counted already. @inline */
export function putMatch(at: u32, literals: u32, length: u32, distance: u32): void {
  const sequence = sequenceAt(at);
  const extraBits = 30 - clz((distance - 1) | 2);
  const symbol = 2 * extraBits + ((distance - 1) >> extraBits);
  sequence.literals = u16(literals);
  sequence.length = u16(length);
  sequence.distanceSymbol = u16(symbol);
  sequence.distanceExtra = u16((distance - 1) & ((1 << extraBits) - 1));
  count(lengthSymbolOf(length), 1);
  count(FIXED_LITLEN_SYMBOLS + symbol, 1);
}

export function putLiterals(at: u32, literals: u32): void {
  const sequence = sequenceAt(at);
  sequence.literals = u16(literals);
  sequence.length = 0;
  sequence.distanceSymbol = u16(NO_DISTANCE);
  sequence.distanceExtra = 0;
}
