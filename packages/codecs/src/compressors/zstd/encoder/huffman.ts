import { codeLengths } from "../../../machinery/huffman/codes.ts";
import { FIRST_DIRECT_HEADER, MAX_HUFFMAN_BITS, MAX_WEIGHT_ACCURACY } from "../format.ts";
import { output, putBits, putEndMark, startBits } from "./block-output.ts";
import { FseEncoder, normalize, writeDistribution } from "./fse.ts";

const MOST_DIRECT_WEIGHTS = 128;

/** By symbol: its code, above four bits that give the code's length. */
const codes = new Int32Array(256);
/** They take turns. */
const weightEncoders = [new FseEncoder(), new FseEncoder()];

/** Makes the code for `writeStream`. Returns its weights as they are stored, and how many bits the symbols will take. */
export function buildCode(counts: Int32Array): { weights: Uint8Array; bits: number } {
  const lengths = codeLengths(counts, MAX_HUFFMAN_BITS);
  const longest = Math.max(...lengths);
  let bits = 0;
  for (let length = longest, code = 0; length > 0; length--, code >>= 1) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      codes[symbol] = (code++ << 4) | length;
      bits += length * counts[symbol];
    }
  }
  const lastSymbol = lengths.findLastIndex((length) => length > 0);
  return { weights: lengths.subarray(0, lastSymbol).map((length) => length && longest + 1 - length), bits };
}

/** Returns the next free byte, or Infinity for the rare weights that neither form can hold. */
export function writeWeights(at: number, weights: Uint8Array): number {
  const compressedSize = compressWeights(at + 1, weights) - (at + 1);
  const directSize = weights.length <= MOST_DIRECT_WEIGHTS ? (weights.length + 1) >> 1 : Infinity;
  if (compressedSize < Math.min(directSize, FIRST_DIRECT_HEADER)) {
    output[at] = compressedSize;
    return at + 1 + compressedSize;
  }
  if (directSize === Infinity) return Infinity;
  output[at] = FIRST_DIRECT_HEADER + weights.length - 1;
  for (let i = 0; i < directSize; i++) output[at + 1 + i] = (weights[2 * i] << 4) | (weights[2 * i + 1] ?? 0);
  return at + 1 + directSize;
}

function compressWeights(at: number, weights: Uint8Array): number {
  const counts = new Int32Array(MAX_HUFFMAN_BITS + 1);
  for (const weight of weights) counts[weight]++;
  // A decoder stops when its bits run out, and a lone symbol takes none.
  if (counts.includes(weights.length)) return Infinity;
  const distribution = normalize(counts, weights.length, MAX_WEIGHT_ACCURACY);
  for (const encoder of weightEncoders) encoder.load(distribution);
  let position = startBits(writeDistribution(at, distribution));
  for (let i = weights.length - 1; i >= 0; i--) {
    if (i >= weights.length - 2) weightEncoders[i & 1].begin(weights[i]);
    else position = weightEncoders[i & 1].put(position, weights[i]);
  }
  return putEndMark(weightEncoders[0].putState(weightEncoders[1].putState(position)));
}

/** Returns the next free byte. */
export function writeStream(at: number, symbols: Uint8Array): number {
  const odd = symbols.length & 1 ? codes[symbols[symbols.length - 1]] : 0;
  return putEndMark(putPairs(putBits(startBits(at), odd >> 4, odd & 15), symbols));
}

function putPairs(start: number, symbols: Uint8Array): number {
  let position = start;
  for (let i = (symbols.length & ~1) - 2; i >= 0; i -= 2) {
    const first = codes[symbols[i]];
    const second = codes[symbols[i + 1]];
    position = putBits(position, (second >> 4) | ((first >> 4) << (second & 15)), (first & 15) + (second & 15));
  }
  return position;
}
