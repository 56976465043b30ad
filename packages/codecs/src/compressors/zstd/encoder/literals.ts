import { COMPRESSED, HUFFMAN_SIZE_BITS, JUMP_TABLE_SIZE, RAW, RLE } from "../format.ts";
import { byteAfter, output, putBits, startBits } from "./block-output.ts";
import { buildCode, writeStream, writeWeights } from "./huffman.ts";

// Fewer literals do not repay the description of a code.
const FEWEST_TO_COMPRESS = 32;
const FEWEST_FOR_FOUR_STREAMS = 256;

const counts = new Int32Array(256);

/** Starts a block with its literals, and returns the next free byte. */
export function writeLiterals(literals: Uint8Array): number {
  if (literals.length >= FEWEST_TO_COMPRESS) {
    countSymbols(literals);
    if (counts[literals[0]] === literals.length) return writePlain(RLE, literals.length, literals.subarray(0, 1));
    const end = writeCompressed(literals);
    if (end < literals.length) return end;
  }
  return writePlain(RAW, literals.length, literals);
}

function countSymbols(literals: Uint8Array): void {
  counts.fill(0);
  for (let i = 0; i < literals.length; i++) counts[literals[i]]++;
}

function writePlain(type: number, count: number, bytes: Uint8Array): number {
  let position = putBits(startBits(0), type, 2);
  if (count < 1 << 5) position = putBits(position, count << 1, 6);
  else if (count < 1 << 12) position = putBits(position, (count << 2) | 1, 14);
  else position = putBits(position, (count << 2) | 3, 22);
  output.set(bytes, byteAfter(position));
  return byteAfter(position) + bytes.length;
}

/** Returns Infinity if it is not worth the while. */
function writeCompressed(literals: Uint8Array): number {
  const count = literals.length;
  const { weights, bits } = buildCode(counts);
  if (bits / 8 > count - (count >> 7)) return Infinity;
  const sizeFormat =
    count < FEWEST_FOR_FOUR_STREAMS ? 0 : HUFFMAN_SIZE_BITS.findIndex((size, i) => i > 0 && count < 1 << size);
  const sizeBits = HUFFMAN_SIZE_BITS[sizeFormat];
  const headerSize = (4 + 2 * sizeBits) >> 3;
  const streamsStart = writeWeights(headerSize, weights);
  if (streamsStart === Infinity) return Infinity;
  const end = sizeFormat === 0 ? writeStream(streamsStart, literals) : writeFourStreams(streamsStart, literals);
  const header = COMPRESSED + 4 * sizeFormat + 16 * (count + 2 ** sizeBits * (end - headerSize));
  putNumber(0, header, headerSize);
  return end;
}

function writeFourStreams(jumpTable: number, literals: Uint8Array): number {
  const share = (literals.length + 3) >> 2;
  let at = jumpTable + JUMP_TABLE_SIZE;
  for (let i = 0; i < 4; i++) {
    const end = writeStream(at, literals.subarray(i * share, (i + 1) * share));
    if (i < 3) putNumber(jumpTable + 2 * i, end - at, 2);
    at = end;
  }
  return at;
}

/** Unlike `putBits`, this leaves the bytes behind it alone. */
function putNumber(at: number, value: number, length: number): void {
  for (let i = 0; i < length; i++) output[at + i] = Math.floor(value / 256 ** i);
}
