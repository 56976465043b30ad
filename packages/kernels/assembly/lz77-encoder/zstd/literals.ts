import { addToWord, wordAt } from "../../shared/numbers";
import { COMPRESSED, huffmanSizeBits, JUMP_TABLE_SIZE, RAW, RLE } from "../../shared/rfc8878";
import { LITERALS } from "../layout";
import { putNumber } from "./bits";
import { buildCode, NOWHERE, putSymbols, putWeights } from "./huffman";

// Fewer literals do not repay the description of a code.
const FEWEST_TO_COMPRESS: usize = 32;
const FEWEST_FOR_FOUR_STREAMS: usize = 256;

const COUNTS: usize = memory.data(4 * 256, 4);

/** Starts a block with the first `count` of LITERALS, and returns the next free byte. */
export function putLiterals(at: usize, count: usize): usize {
  if (count >= FEWEST_TO_COMPRESS) {
    countSymbols(count);
    if (usize(wordAt(COUNTS, load<u8>(LITERALS))) === count) return putPlain(at, RLE, count, 1);
    const end = putCompressed(at, count);
    if (end < at + count) return end;
  }
  return putPlain(at, RAW, count, count);
}

function countSymbols(count: usize): void {
  memory.fill(COUNTS, 0, 4 * 256);
  for (let i: usize = 0; i < count; i++) addToWord(COUNTS, load<u8>(i, LITERALS), 1);
}

function putPlain(at: usize, type: u32, count: usize, storedCount: usize): usize {
  const headerSize: usize = count < 1 << 5 ? 1 : count < 1 << 12 ? 2 : 3;
  const sizeField = headerSize === 1 ? count << 1 : (count << 2) | (headerSize === 2 ? 1 : 3);
  memory.copy(putNumber(at, (u32(sizeField) << 2) | type, headerSize), LITERALS, storedCount);
  return at + headerSize + storedCount;
}

/** Returns NOWHERE if it is not worth the while. */
function putCompressed(at: usize, count: usize): usize {
  if (usize(buildCode(COUNTS) / 8) > count - (count >> 7)) return NOWHERE;
  let sizeFormat: u32 = count < FEWEST_FOR_FOUR_STREAMS ? 0 : 1;
  while (count >> huffmanSizeBits(sizeFormat) > 0) sizeFormat++;
  const sizeBits = huffmanSizeBits(sizeFormat);
  const headerSize = usize(4 + 2 * sizeBits) >> 3;
  const streams = putWeights(at + headerSize);
  if (streams === NOWHERE) return NOWHERE;
  const end = sizeFormat === 0 ? putSymbols(streams, LITERALS, LITERALS + count) : putFourStreams(streams, count);
  const sizes = (u64(end - at - headerSize) << sizeBits) | u64(count);
  putNumber(at, (sizes << 4) | (sizeFormat << 2) | COMPRESSED, headerSize);
  return end;
}

function putFourStreams(jumpTable: usize, count: usize): usize {
  const share = (count + 3) >> 2;
  let at = jumpTable + JUMP_TABLE_SIZE;
  for (let i: usize = 0; i < 4; i++) {
    const end = putSymbols(at, LITERALS + i * share, LITERALS + min((i + 1) * share, count));
    if (i < 3) putNumber(jumpTable + 2 * i, u64(end - at), 2);
    at = end;
  }
  return at;
}
