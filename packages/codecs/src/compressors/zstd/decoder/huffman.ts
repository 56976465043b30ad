import {
  damaged,
  FIRST_DIRECT_HEADER,
  highBit,
  JUMP_TABLE_SIZE,
  MAX_HUFFMAN_BITS,
  MAX_WEIGHT_ACCURACY,
} from "../format.ts";
import { type BlockCursor, bitsAt, bitsFrom, findEndMark, input } from "./block-input.ts";
import { buildStates, readDistribution, stateBitsOf, successorOf, symbolOf } from "./fse.ts";

/** A weight for each symbol: 0 if it is unused, else the higher the shorter its code. */
export interface HuffmanTree {
  readonly weights: readonly number[];
  readonly longestCode: number;
}

const MOST_WEIGHTS = 255;
const CODE_MASK = (1 << MAX_HUFFMAN_BITS) - 1;

const weightStates = new Int32Array(1 << MAX_WEIGHT_ACCURACY);
/** By the next 11 bits: the symbol in the high byte, and the length of its code in the low one. */
const codes = new Uint16Array(1 << MAX_HUFFMAN_BITS);
/** The bit that each of four streams has reached. */
const positions = new Int32Array(4);
let treeInCodes: HuffmanTree | undefined;

export function readHuffmanTree(cursor: BlockCursor): HuffmanTree {
  const header = cursor.byte();
  const weights =
    header < FIRST_DIRECT_HEADER
      ? decodeWeights(cursor.section(header))
      : unpackWeights(cursor, header - FIRST_DIRECT_HEADER + 1);
  // The last weight is left out: it is the one that brings the total to a power of two.
  const total = weights.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
  const longestCode = highBit(total) + 1;
  const rest = (1 << longestCode) - total;
  if (total === 0 || longestCode > MAX_HUFFMAN_BITS || (rest & (rest - 1)) !== 0) {
    throw damaged("the Huffman weights make no code");
  }
  weights.push(highBit(rest) + 1);
  return { weights, longestCode };
}

function unpackWeights(cursor: BlockCursor, count: number): number[] {
  const start = cursor.take((count + 1) >> 1);
  return Array.from({ length: count }, (_, i) => (input[start + (i >> 1)] >> (i & 1 ? 0 : 4)) & 15);
}

/** Two states take turns until the bits run out. */
function decodeWeights(cursor: BlockCursor): number[] {
  const distribution = readDistribution(cursor, MAX_HUFFMAN_BITS + 1, MAX_WEIGHT_ACCURACY);
  const { accuracy } = distribution;
  buildStates(distribution, weightStates, 0);
  const start = cursor.at * 8;
  let position = findEndMark(cursor.at, cursor.end) - 2 * accuracy;
  let state = weightStates[bitsAt(position + accuracy, accuracy)];
  let waiting = weightStates[bitsAt(position, accuracy)];
  const weights: number[] = [];
  while (position >= start && weights.length < MOST_WEIGHTS) {
    weights.push(symbolOf(state));
    position -= stateBitsOf(state);
    const next = weightStates[successorOf(state) + bitsAt(position, stateBitsOf(state))];
    state = waiting;
    waiting = next;
  }
  if (weights.length === 0 || weights.length === MOST_WEIGHTS) throw damaged("the Huffman weights make no code");
  weights.push(symbolOf(state));
  return weights;
}

function fillCodes({ weights, longestCode }: HuffmanTree): void {
  const unit = 1 << (MAX_HUFFMAN_BITS - longestCode);
  const starts: number[] = new Array(longestCode + 2).fill(0);
  for (const weight of weights) starts[weight + 1] += ((1 << weight) >> 1) * unit;
  for (let weight = 2; weight <= longestCode; weight++) starts[weight] += starts[weight - 1];
  for (let symbol = 0; symbol < weights.length; symbol++) {
    const weight = weights[symbol];
    const code = (symbol << 8) | (longestCode + 1 - weight);
    const end = starts[weight] + ((1 << weight) >> 1) * unit;
    for (let i = starts[weight]; i < end; i++) codes[i] = code;
    starts[weight] = end;
  }
}

/** Decodes `count` bytes from the rest of `cursor`. */
export function decodeHuffman(
  tree: HuffmanTree,
  cursor: BlockCursor,
  streamCount: number,
  output: DataView,
  count: number,
): void {
  if (tree !== treeInCodes) fillCodes(tree);
  treeInCodes = tree;
  if (streamCount === 1) {
    finishStream(findEndMark(cursor.at, cursor.end), cursor.at, output, 0, count);
    return;
  }
  const jumpTable = cursor.take(JUMP_TABLE_SIZE) * 8;
  const starts = [0, 16, 32].map((field) => cursor.take(bitsAt(jumpTable + field, 16))).concat(cursor.at);
  for (let i = 0; i < 4; i++) positions[i] = findEndMark(starts[i], i < 3 ? starts[i + 1] : cursor.end);
  const share = (count + 3) >> 2;
  if (3 * share > count) throw damaged("too few literals for four streams");
  const done = decodeSideBySide(output, share, count - 3 * share);
  for (let i = 0; i < 4; i++) {
    finishStream(positions[i], starts[i], output, i * share + done, Math.min((i + 1) * share, count));
  }
}

/** Each code depends on the one before it, so four streams at once keep the processor busy. */
function decodeSideBySide(output: DataView, share: number, count: number): number {
  let first = positions[0];
  let second = positions[1];
  let third = positions[2];
  let fourth = positions[3];
  let at = 0;
  for (; at + 2 <= count && Math.min(first, second, third, fourth) >= 2 * MAX_HUFFMAN_BITS; at += 2) {
    first = decodePair(first, output, at);
    second = decodePair(second, output, at + share);
    third = decodePair(third, output, at + 2 * share);
    fourth = decodePair(fourth, output, at + 3 * share);
  }
  positions[0] = first;
  positions[1] = second;
  positions[2] = third;
  positions[3] = fourth;
  return at;
}

const decodePair = (position: number, output: DataView, at: number): number => {
  const bits = bitsFrom(position - 2 * MAX_HUFFMAN_BITS);
  const first = codes[(bits >> MAX_HUFFMAN_BITS) & CODE_MASK];
  const second = codes[(bits >> (MAX_HUFFMAN_BITS - (first & 15))) & CODE_MASK];
  output.setUint16(at, (first >> 8) | (second & 0xff00), true);
  return position - ((first + second) & 31);
};

function finishStream(endMark: number, start: number, output: DataView, from: number, to: number): void {
  let position = endMark;
  let at = from;
  for (; at < to && position > start * 8; at++) {
    const code = codes[bitsFrom(position - MAX_HUFFMAN_BITS) & CODE_MASK];
    output.setUint8(at, code >> 8);
    position -= code & 15;
  }
  if (at < to || position !== start * 8) throw damaged("a stream of literals has the wrong length");
}
