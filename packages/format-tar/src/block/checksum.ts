import { BLOCK_SIZE, FIELDS } from "./layout.ts";
import { readNumber } from "./numbers.ts";

const FIELD_START = FIELDS.checksum.offset;
const FIELD_END = FIELD_START + FIELDS.checksum.length;
const SUM_OF_BLANK_FIELD = FIELDS.checksum.length * 0x20;

const EVERY_OTHER_BYTE = 0x00ff00ff;

// Made once: a view of each block would cost more than the copy into this one.
const copy = new Uint8Array(BLOCK_SIZE);
const words = new Int32Array(copy.buffer);

const pairsOf = (word: number): number => (word & EVERY_OTHER_BYTE) + ((word >>> 8) & EVERY_OTHER_BYTE);

/** The sum of a header's bytes, with its own field counted as spaces. */
export function checksumOf(block: Uint8Array): number {
  copy.set(block.length > BLOCK_SIZE ? block.subarray(0, BLOCK_SIZE) : block);
  // Two sums side by side, of 256 bytes each, so neither passes 16 bits.
  let sums = 0;
  for (let i = 0; i < BLOCK_SIZE / 4; i += 4) {
    const a = words[i];
    const b = words[i + 1];
    const c = words[i + 2];
    const d = words[i + 3];
    // Most of a header is zeros.
    if ((a | b | c | d) !== 0) sums = (sums + pairsOf(a) + pairsOf(b) + pairsOf(c) + pairsOf(d)) | 0;
  }
  let sum = (sums & 0xffff) + (sums >>> 16) + SUM_OF_BLANK_FIELD;
  for (let i = FIELD_START; i < FIELD_END; i++) sum -= block[i];
  return sum;
}

/** Whether `bytes` start with a whole header. The checksum is the only evidence that all dialects share. */
export function isHeader(bytes: Uint8Array): boolean {
  const stated = bytes.length >= BLOCK_SIZE && readNumber(bytes, FIELDS.checksum);
  if (!stated) return false;
  const sum = checksumOf(bytes);
  return stated === sum || stated === sum - 256 * countHighBytes(bytes);
}

/** Early Sun and HP tars summed signed bytes, where each of these is 256 less. */
function countHighBytes(block: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < BLOCK_SIZE; i++) if (i < FIELD_START || i >= FIELD_END) count += block[i] >> 7;
  return count;
}
