import { COPY_SLACK } from "../shared/copy";
import { FAILED, refuse } from "../shared/decoder";
import { lowBits, setWord, wordAt } from "../shared/numbers";
import {
  COMPRESSED,
  huffmanSizeBits,
  JUMP_TABLE_SIZE,
  MAX_BLOCK_SIZE,
  MAX_HUFFMAN_BITS,
  RAW,
  RLE,
} from "../shared/rfc8878";
import { read16 } from "../shared/unaligned";
import { CODES, readHuffmanTree } from "./huffman-tree";
import { bitsAt, cursor, findEndMark, moveTo, take, wideBitsAt } from "./input";

export const LITERALS: usize = memory.data(i32(MAX_BLOCK_SIZE + COPY_SLACK), 16);
export let literalCount: usize = 0;

const STREAM_COUNT: u32 = 4;
/** This many codes are sure to fit one wide read. */
const ROUND: u32 = 5;
const ROUND_BITS: u32 = ROUND * MAX_HUFFMAN_BITS;

const STARTS: usize = memory.data(4 * STREAM_COUNT, 4);
/** The position that each stream has reached. */
const POSITIONS: usize = memory.data(4 * STREAM_COUNT, 4);

let hasTree: bool = false;

export function forgetTree(): void {
  hasTree = false;
}

/** Fills LITERALS from the section that starts a block. */
export function readLiterals(end: usize): bool {
  const header = cursor << 3;
  const type = bitsAt(header, 2);
  const sizeFormat = bitsAt(header + 2, 2);
  const isPlain = type === RAW || type === RLE;
  const sizeBits = isPlain ? plainSizeBits(sizeFormat) : huffmanSizeBits(sizeFormat);
  const sizesStart: u32 = sizeBits === 5 ? 3 : 4;
  if (!take((sizesStart + (isPlain ? sizeBits : 2 * sizeBits)) >> 3, end)) return false;
  literalCount = bitsAt(header + sizesStart, sizeBits);
  if (literalCount > MAX_BLOCK_SIZE) return refuse("a block has too many literals");

  const start = cursor;
  const size = type === RAW ? u32(literalCount) : type === RLE ? 1 : bitsAt(header + sizesStart + sizeBits, sizeBits);
  if (!take(size, end)) return false;
  if (type === RAW) memory.copy(LITERALS, start, literalCount);
  else if (type === RLE) memory.fill(LITERALS, load<u8>(start), literalCount);
  else return decodeSection(start, start + size, type === COMPRESSED, sizeFormat === 0);
  return true;
}

function plainSizeBits(sizeFormat: u32): u32 {
  return sizeFormat === 1 ? 12 : sizeFormat === 3 ? 20 : 5;
}

function decodeSection(start: usize, end: usize, hasOwnTree: bool, isOneStream: bool): bool {
  moveTo(start);
  if (hasOwnTree) {
    hasTree = readHuffmanTree(end);
    if (!hasTree) return false;
  } else if (!hasTree) return refuse("a block repeats a Huffman tree that was never given");
  const streams = cursor;
  moveTo(end);
  if (!isOneStream) return findStreams(streams, end) && decodeFourStreams();
  const position = findEndMark(streams, end);
  return position !== FAILED && finishStream(position, streams, LITERALS, LITERALS + literalCount);
}

function findStreams(jumpTable: usize, end: usize): bool {
  let start = jumpTable + JUMP_TABLE_SIZE;
  for (let i: u32 = 0; i < STREAM_COUNT; i++) {
    const streamEnd = i === STREAM_COUNT - 1 ? end : start + read16(jumpTable + 2 * i);
    if (streamEnd > end) return refuse("a section is longer than its block");
    const position = findEndMark(start, streamEnd);
    if (position === FAILED) return false;
    setWord(STARTS, i, u32(start));
    setWord(POSITIONS, i, u32(position));
    start = streamEnd;
  }
  return true;
}

function decodeFourStreams(): bool {
  const share = (literalCount + 3) >> 2;
  if (share * 3 > literalCount) return refuse("too few literals for four streams");
  const done = decodeSideBySide(share, literalCount - share * 3);
  for (let i: u32 = 0; i < STREAM_COUNT; i++) {
    const to = LITERALS + min(share * (i + 1), literalCount);
    if (!finishStream(wordAt(POSITIONS, i), wordAt(STARTS, i), LITERALS + share * i + done, to)) return false;
  }
  return true;
}

/**
 * Each code depends on the one before it, so four streams at once keep the processor busy. A damaged one may run into
 * those before it, which `finishStream` finds out, but not out of the section. Returns how many bytes each has made.
 */
function decodeSideBySide(share: usize, count: usize): usize {
  const bottom = wordAt(STARTS, 0) << 3;
  let first = wordAt(POSITIONS, 0);
  let second = wordAt(POSITIONS, 1);
  let third = wordAt(POSITIONS, 2);
  let fourth = wordAt(POSITIONS, 3);
  let done: usize = 0;
  for (; done + ROUND <= count && min(min(first, second), min(third, fourth)) >= bottom; done += ROUND) {
    first = decodeRound(first, LITERALS + done);
    second = decodeRound(second, LITERALS + done + share);
    third = decodeRound(third, LITERALS + done + 2 * share);
    fourth = decodeRound(fourth, LITERALS + done + 3 * share);
  }
  setWord(POSITIONS, 0, first);
  setWord(POSITIONS, 1, second);
  setWord(POSITIONS, 2, third);
  setWord(POSITIONS, 3, fourth);
  return done;
}

/** The next code is highest in `bits`. Returns them without it. @inline */
function decodeOne(bits: u64, to: usize): u64 {
  const code = u32(load<u16>(usize(bits >> (64 - MAX_HUFFMAN_BITS)) << 1, CODES));
  store<u8>(to, code >> 8);
  return bits << u64(code);
}

/** A bit is set below the codes, and how far it has risen tells how many were used. @inline */
function decodeRound(position: u32, to: usize): u32 {
  let bits = (wideBitsAt(position - ROUND_BITS) << (64 - ROUND_BITS)) | 1;
  bits = decodeOne(decodeOne(decodeOne(bits, to), to + 1), to + 2);
  return position - u32(ctz(decodeOne(decodeOne(bits, to + 3), to + 4)));
}

function finishStream(reached: usize, start: usize, from: usize, to: usize): bool {
  let position = reached;
  let at = from;
  for (; at < to && position > start << 3; at++) {
    const code = u32(load<u16>(bitsAt(position - MAX_HUFFMAN_BITS, MAX_HUFFMAN_BITS) << 1, CODES));
    store<u8>(at, code >> 8);
    position -= lowBits(code, 8);
  }
  return (at === to && position === start << 3) || refuse("a stream of literals has the wrong length");
}
