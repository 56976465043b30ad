import {
  COMPRESSED,
  certainty,
  FIELDS,
  type Field,
  highBit,
  LITERAL_LENGTH,
  LONG_SEQUENCE_COUNT,
  MATCH_LENGTH,
  MAX_SEQUENCES,
  MIN_MATCH,
  PREDEFINED,
  RLE,
} from "../format.ts";
import { output, putBits, putEndMark, startBits } from "./block-output.ts";
import { costInBits, FseEncoder, lowBits, normalize, writeDistribution } from "./fse.ts";

/** The sequences of the block in hand, three numbers each: literal length, offset value, match length. */
export const sequences: Int32Array = new Int32Array(3 * MAX_SEQUENCES);
const symbols = new Uint8Array(3 * MAX_SEQUENCES);

// From this length on, each symbol covers one power of two.
const SHORT_LENGTHS = 128;
const LITERAL_SYMBOL_BIAS = 19;
const MATCH_SYMBOL_BIAS = 36;

const symbolsOfShortLengths = ({ baselines }: Field): Uint8Array =>
  Uint8Array.from({ length: SHORT_LENGTHS }, (_, i) => baselines.findLastIndex((base) => base <= baselines[0] + i));
const LITERAL_SYMBOLS = symbolsOfShortLengths(LITERAL_LENGTH);
const MATCH_SYMBOLS = symbolsOfShortLengths(MATCH_LENGTH);
const LITERAL_BITS = LITERAL_LENGTH.extraBits;
const MATCH_BITS = MATCH_LENGTH.extraBits;

export const literalSymbolOf = (length: number): number =>
  length < SHORT_LENGTHS ? LITERAL_SYMBOLS[length] : highBit(length) + LITERAL_SYMBOL_BIAS;

export const matchSymbolOf = (length: number): number =>
  length - MIN_MATCH < SHORT_LENGTHS
    ? MATCH_SYMBOLS[length - MIN_MATCH]
    : highBit(length - MIN_MATCH) + MATCH_SYMBOL_BIAS;

const COUNTS = FIELDS.map((field) => new Int32Array(field.extraBits.length));
const ENCODERS = FIELDS.map(() => new FseEncoder());
const [literalCounts, offsetCounts, matchCounts] = COUNTS;
const [literalEncoder, offsetEncoder, matchEncoder] = ENCODERS;

/** Ends a block with the first `count` of `sequences`, and returns the next free byte. */
export function writeSequences(start: number, count: number): number {
  const modesAt = writeCount(start, count);
  if (count === 0) return modesAt;
  countSymbols(count);
  let at = modesAt + 1;
  output[modesAt] = 0;
  for (const [i, field] of FIELDS.entries()) {
    const { mode, end } = writeTable(at, field, COUNTS[i], count, ENCODERS[i]);
    output[modesAt] |= mode << (6 - 2 * i);
    at = end;
  }
  const last = 3 * (count - 1);
  for (const [i, encoder] of ENCODERS.entries()) encoder.begin(symbols[last + i]);
  const position = putSequences(startBits(at), last);
  return putEndMark(literalEncoder.putState(offsetEncoder.putState(matchEncoder.putState(position))));
}

function writeCount(at: number, count: number): number {
  const beyond = count - LONG_SEQUENCE_COUNT;
  const bytes = count < 128 ? [count] : beyond < 0 ? [128 + (count >> 8), count] : [255, beyond, beyond >> 8];
  output.set(bytes, at);
  return at + bytes.length;
}

function countSymbols(count: number): void {
  for (const counts of COUNTS) counts.fill(0);
  for (let at = 0; at < 3 * count; at += 3) {
    const literalSymbol = literalSymbolOf(sequences[at]);
    const offsetSymbol = highBit(sequences[at + 1]);
    const matchSymbol = matchSymbolOf(sequences[at + 2]);
    symbols[at] = literalSymbol;
    symbols[at + 1] = offsetSymbol;
    symbols[at + 2] = matchSymbol;
    literalCounts[literalSymbol]++;
    offsetCounts[offsetSymbol]++;
    matchCounts[matchSymbol]++;
  }
}

/** Chooses the cheapest way to give a field's table, and loads `encoder` with it. */
function writeTable(
  at: number,
  field: Field,
  counts: Int32Array,
  total: number,
  encoder: FseEncoder,
): { mode: number; end: number } {
  const onlySymbol = counts.indexOf(total);
  if (onlySymbol >= 0) {
    encoder.load(certainty(onlySymbol));
    output[at] = onlySymbol;
    return { mode: RLE, end: at + 1 };
  }
  const fitted = normalize(counts, total, field.maxAccuracy);
  const end = writeDistribution(at, fitted);
  const worthIt = 8 * (end - at) + costInBits(counts, fitted) < costInBits(counts, field.predefined);
  encoder.load(worthIt ? fitted : field.predefined);
  return worthIt ? { mode: COMPRESSED, end } : { mode: PREDEFINED, end: at };
}

/** The decoder reads backward, so everything is written in the opposite order. */
function putSequences(start: number, last: number): number {
  let position = start;
  for (let at = last; at >= 0; at -= 3) {
    const literalSymbol = symbols[at];
    const offsetSymbol = symbols[at + 1];
    const matchSymbol = symbols[at + 2];
    if (at < last) {
      position = offsetEncoder.put(position, offsetSymbol);
      position = matchEncoder.put(position, matchSymbol);
      position = literalEncoder.put(position, literalSymbol);
    }
    // Each baseline is a multiple of the span of its symbol, so the extra bits are the low bits.
    const literalBits = LITERAL_BITS[literalSymbol];
    const matchBits = MATCH_BITS[matchSymbol];
    if (literalBits + matchBits > 0) {
      position = putBits(position, lowBits(sequences[at], literalBits), literalBits);
      position = putBits(position, lowBits(sequences[at + 2] - MIN_MATCH, matchBits), matchBits);
    }
    position = putBits(position, lowBits(sequences[at + 1], offsetSymbol), offsetSymbol);
  }
  return position;
}
