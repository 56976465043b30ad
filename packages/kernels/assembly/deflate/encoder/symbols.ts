// Writes sequences in a block's codes.

import { setWord, wordAt } from "../../shared/numbers";
import { write64 } from "../../shared/unaligned";
import {
  DISTANCE_SYMBOLS,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  LITLEN_SYMBOLS,
  LONGEST_MATCH,
  lengthBase,
  lengthExtraBits,
} from "../rfc1951";
import { output, putCode } from "./output";
import { DISTANCES_AT, SEQUENCE_SIZE, SEQUENCES, sequenceAt, TABLE_SIZE } from "./sequences";

/** The codes of the block that is being written. */
export const CODE = memory.data(TABLE_SIZE, 64);
/** For each length, its code and its extra bits as one word of a code. */
const LENGTH_WORDS = memory.data(4 * (LONGEST_MATCH + 1), 64);
/** For each distance symbol: its code in the upper half, the bits of that alone, and the bits with the extra ones. */
const DISTANCE_WORDS = memory.data(4 * (DISTANCE_SYMBOLS + 1), 64);

/** Writes the sequences before `end`, whose literals start at `start`, and the end of the block. */
export function writeSymbols(start: u32, end: u32): void {
  prepareLengths();
  prepareDistances();
  writeSequences(start, end);
  putCode(wordAt(CODE, END_OF_BLOCK));
}

function prepareLengths(): void {
  for (let symbol = FIRST_LENGTH_SYMBOL; symbol < LITLEN_SYMBOLS; symbol++) {
    const word = wordAt(CODE, symbol);
    if (word === 0) continue;
    const extraBits = lengthExtraBits(symbol);
    const base = lengthBase(symbol);
    for (let extra: u32 = 0; extra < u32(1) << extraBits; extra++) {
      setWord(LENGTH_WORDS, base + extra, word + extraBits + ((extra << 8) << word));
    }
  }
}

function prepareDistances(): void {
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOLS; symbol++) {
    const word = wordAt(CODE + DISTANCES_AT, symbol);
    setWord(DISTANCE_WORDS, symbol, (word << 8) + (word & 0xff) + distanceExtraBits(symbol));
  }
}

/** At most 7 bits wait between stores. Three literals add 45 and a match 48, so neither overflows the 64. */
function writeSequences(start: u32, end: u32): void {
  let bits = output.bits;
  let bitCount = output.bitCount;
  let to = output.at;
  let from = start;
  for (let at = SEQUENCES; at < end; at += SEQUENCE_SIZE) {
    const sequence = sequenceAt(at);
    let left = i32(sequence.literals);
    const next = from + left + sequence.length;
    // Most runs are shorter than three. Masking what is past the run is quicker than a branch on its length.
    do {
      const first = literalAt(from, 0, left);
      const second = literalAt(from, 1, left);
      const third = literalAt(from, 2, left);
      bits |= u64(first >> 8) << bitCount;
      bits |= u64(second >> 8) << (bitCount + first);
      bits |= u64(third >> 8) << (bitCount + first + second);
      bitCount = (bitCount + first + second + third) & 63;
      write64(to, bits);
      to += bitCount >> 3;
      bits >>= bitCount & 56;
      bitCount &= 7;
      from += 3;
      left -= 3;
    } while (left > 0);
    from = next;

    const length = load<u32>(u32(sequence.length) << 2, LENGTH_WORDS);
    const distance = load<u32>(u32(sequence.distanceSymbol) << 2, DISTANCE_WORDS);
    bits |= u64(length >> 8) << bitCount;
    bits |= u64((distance >> 16) | (u32(sequence.distanceExtra) << (distance >> 8))) << (bitCount + length);
    bitCount = (bitCount + length + distance) & 63;
    write64(to, bits);
    to += bitCount >> 3;
    bits >>= bitCount & 56;
    bitCount &= 7;
  }
  output.bits = bits;
  output.bitCount = bitCount;
  output.at = to;
}

/** The code of one literal of a run, or no bits past its end. @inline */
function literalAt(run: u32, index: i32, length: i32): u32 {
  const mask: i32 = (index - length) >> 31;
  return load<u32>(u32(load<u8>(run + index)) << 2, CODE) & mask;
}
