// Undoes the Huffman coding and the move-to-front ranking, a group of symbols at a time.
import { STRIDE } from "../shared/copy";
import { refuse } from "../shared/decoder";
import { addToWord } from "../shared/numbers";
import { bitsFrom, moveTo, position } from "./bits";
import { lengthOf, lookUp, symbolOf } from "./codes";
import { endSymbol, groupCount, tableOfGroup } from "./header";
import { BLOCK } from "./layout";
import { promote } from "./recent";

const GROUP_SIZE: u32 = 50;
/** Symbols 0 and 1 are the digits 1 and 2 of a binary count of zero ranks. Any other is a rank plus one. */
const LAST_RUN_DIGIT: u32 = 1;

/** A word for each byte value. */
export const COUNTS: usize = memory.data(4 * 256, 16);
export let blockLength: u32 = 0;
export let hasEnded: bool = false;

let largestLength: u32 = 0;
let group: u32 = 0;
/** How many digits the run in hand has had. It may go on in the next group. */
let runDigits: u32 = 0;

export function startSymbols(largest: u32): void {
  memory.fill(COUNTS, 0, 4 * 256);
  largestLength = largest;
  blockLength = group = runDigits = 0;
  hasEnded = false;
}

/** Each digit is checked against the block's size, so a run fails long before its count could wrap. */
export function readGroup(): bool {
  if (group === groupCount) return refuse("a block has no end");
  const table = tableOfGroup(group++);
  let bit = position;
  let length = blockLength;
  let digits = runDigits;
  for (let left = GROUP_SIZE; left > 0; left--) {
    const entry = lookUp(table, bitsFrom(bit));
    const symbol = symbolOf(entry);
    bit += lengthOf(entry);
    if (entry === 0 || symbol === endSymbol) {
      hasEnded = true;
      blockLength = length;
      moveTo(bit);
      return entry !== 0 || refuse("a block has a code that stands for nothing");
    }
    // A digit is taken as rank 0, which moves nothing. That spares a branch that is hard to predict.
    const ifDigit = 0 - u32(symbol <= LAST_RUN_DIGIT);
    const count = ((((symbol + 1) << digits) - 1) & ifDigit) + 1;
    digits = (digits + 1) & ifDigit;
    const byte = promote((symbol - 1) & ~ifDigit);
    if (count > largestLength - length) {
      moveTo(bit);
      return refuse("a block is too long");
    }
    repeatByte(BLOCK + length, byte, count);
    addToWord(COUNTS, byte, count);
    length += count;
  }
  moveTo(bit);
  blockLength = length;
  runDigits = digits;
  return true;
}

/** It may write a stride too far. @inline */
export function repeatByte(to: usize, byte: u32, count: u32): void {
  if (ASC_FEATURE_SIMD) {
    const bytes = i8x16.splat(i8(byte));
    v128.store(to, bytes);
    for (let at = to + STRIDE; at < to + count; at += STRIDE) v128.store(at, bytes);
  } else for (let at = to; at < to + count; at++) store<u8>(at, byte);
}
