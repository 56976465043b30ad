import { FAILED, refuse } from "../shared/decoder";
import {
  accuracyOf,
  extraBitsOf,
  FIELD_COUNT,
  LITERAL_LENGTH,
  LONG_SEQUENCE_COUNT,
  lowestValueOf,
  MATCH_LENGTH,
  MAX_BLOCK_SIZE,
  MIN_MATCH,
  makeCertain,
  maxAccuracyOf,
  OFFSET,
  PREDEFINED,
  predefinedFor,
  RECENT_VALUES,
  REPEATED,
  RLE,
  sizeOf,
  symbolCountOf,
} from "../shared/rfc8878";
import { read16 } from "../shared/unaligned";
import {
  buildTable,
  DISTRIBUTION,
  defineSymbol,
  extraBitCount,
  readDistribution,
  stateAfter,
  stateAt,
  stateBitCount,
  TABLE_SIZE,
  valueWith,
} from "./fse";
import { bitsAt, cursor, findEndMark, take, wideBitsAt } from "./input";

/** A sequence is a word for each field. */
export const SEQUENCE_SIZE: u32 = 4 * FIELD_COUNT;
const MOST_SEQUENCES: u32 = u32(MAX_BLOCK_SIZE) / MIN_MATCH;
export const SEQUENCES: usize = memory.data(MOST_SEQUENCES * SEQUENCE_SIZE, 16);
export let sequencesEnd: usize = 0;

const TABLES: usize = memory.data(FIELD_COUNT * TABLE_SIZE, 64);
/** A byte for each field's table. */
const ACCURACIES: usize = memory.data(FIELD_COUNT);
const NOT_GIVEN: u8 = 0xff;

// The last three offsets. The second and third are seldom used, and registers are few.
let firstOffset: u32 = 0;
let secondOffset: u32 = 0;
let thirdOffset: u32 = 0;

export function forgetSequences(): void {
  memory.fill(ACCURACIES, NOT_GIVEN, FIELD_COUNT);
  firstOffset = 1;
  secondOffset = 4;
  thirdOffset = 8;
}

/** Fills SEQUENCES from the rest of the block. */
export function readSequences(end: usize): bool {
  const header = cursor;
  const first = u32(load<u8>(header));
  if (!take(first < 128 ? 1 : first < 255 ? 2 : 3, end)) return false;
  let count = first;
  if (first === 255) count = LONG_SEQUENCE_COUNT + read16(header + 1);
  else if (first >= 128) count = ((first - 128) << 8) + load<u8>(header + 1);
  if (count > MOST_SEQUENCES) return refuse("a block has too many sequences");
  sequencesEnd = SEQUENCES + count * SEQUENCE_SIZE;
  if (count === 0) return cursor === end || refuse("a block has bytes after its end");

  const modes = u32(load<u8>(cursor));
  if (!take(1, end)) return false;
  if ((modes & 3) !== 0) return refuse("a block sets reserved bits");
  for (let field: u32 = 0; field < FIELD_COUNT; field++) {
    if (!readTable(field, (modes >> (6 - 2 * field)) & 3, end)) return false;
  }
  const top = findEndMark(cursor, end);
  return top !== FAILED && (decodeStream(top, cursor << 3) || refuse("the stream of sequences has the wrong length"));
}

function readTable(field: u32, mode: u32, end: usize): bool {
  if (mode === REPEATED) {
    return load<u8>(field, ACCURACIES) !== NOT_GIVEN || refuse("a block repeats an FSE table that was never given");
  }
  if (mode === RLE) {
    const symbol = u32(load<u8>(cursor));
    if (!take(1, end)) return false;
    if (symbol >= symbolCountOf(field)) return refuse("a sequence has an unknown symbol");
    makeCertain(DISTRIBUTION, symbol);
  } else if (mode !== PREDEFINED && !readDistribution(end, symbolCountOf(field), maxAccuracyOf(field))) return false;
  const distribution = mode === PREDEFINED ? predefinedFor(field) : DISTRIBUTION;
  for (let symbol: u32 = 0, baseline = lowestValueOf(field); symbol < sizeOf(distribution); symbol++) {
    defineSymbol(symbol, baseline, extraBitsOf(field, symbol));
    baseline += 1 << extraBitsOf(field, symbol);
  }
  buildTable(TABLES + field * TABLE_SIZE, distribution);
  store<u8>(field, accuracyOf(distribution), ACCURACIES);
  return true;
}

/** @inline */
function accuracyFor(field: u32): u32 {
  return load<u8>(field, ACCURACIES);
}

/** @inline */
function firstState(field: u32, position: usize): usize {
  return stateAt(TABLES + field * TABLE_SIZE, bitsAt(position, accuracyFor(field)));
}

/** @inline */
export function fieldOf(sequence: usize, field: u32): usize {
  return load<u32>(sequence + 4 * field);
}

/** Reads backward from `top`. True if the sequences take just the bits down to `bottom`. */
function decodeStream(top: usize, bottom: usize): bool {
  let position = top - accuracyFor(LITERAL_LENGTH);
  let literalState = firstState(LITERAL_LENGTH, position);
  position -= accuracyFor(OFFSET);
  let offsetState = firstState(OFFSET, position);
  position -= accuracyFor(MATCH_LENGTH);
  let matchState = firstState(MATCH_LENGTH, position);
  for (let sequence = SEQUENCES; position >= bottom; ) {
    position -= extraBitCount(offsetState);
    const offsetValue = valueWith(offsetState, u32(wideBitsAt(position)));
    // The extra bits of both lengths are 32 at most, and those of the three states 26.
    position -= extraBitCount(matchState) + extraBitCount(literalState);
    const lengthBits = u32(wideBitsAt(position));
    const literalLength = valueWith(literalState, lengthBits);
    store<u32>(sequence, literalLength, 4 * LITERAL_LENGTH);
    store<u32>(sequence, valueWith(matchState, lengthBits >> extraBitCount(literalState)), 4 * MATCH_LENGTH);
    store<u32>(sequence, useOffset(offsetValue, literalLength), 4 * OFFSET);
    sequence += SEQUENCE_SIZE;
    if (sequence === sequencesEnd) return position === bottom;

    const offsetBits = stateBitCount(offsetState);
    const lowerBits = offsetBits + stateBitCount(matchState);
    position -= lowerBits + stateBitCount(literalState);
    const stateBits = u32(wideBitsAt(position));
    offsetState = stateAfter(offsetState, stateBits);
    matchState = stateAfter(matchState, stateBits >> offsetBits);
    literalState = stateAfter(literalState, stateBits >> lowerBits);
  }
  return false;
}

/** Returns the offset that `value` stands for, and makes it the most recent. @inline */
function useOffset(value: u32, literalLength: u32): u32 {
  let offset = value - RECENT_VALUES;
  if (value > RECENT_VALUES) thirdOffset = secondOffset;
  else {
    // Without literals the first offset would only lengthen the last match, so the choices move on by one.
    const choice = value + u32(literalLength === 0);
    if (choice === 1) return firstOffset;
    offset = choice === 2 ? secondOffset : choice === 3 ? thirdOffset : firstOffset - 1;
    if (choice > 2) thirdOffset = secondOffset;
  }
  secondOffset = firstOffset;
  firstOffset = offset;
  return offset;
}
