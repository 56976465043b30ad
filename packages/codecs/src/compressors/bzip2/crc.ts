import { viewOf } from "@raft-archive/kit";

const POLYNOMIAL = 0x04c11db7;

/** Row `n`, of 256 entries, is the effect of a byte that has `n` more behind it. */
const TABLE = new Int32Array(8 * 256);
for (let index = 0; index < TABLE.length; index++) {
  let crc = index < 256 ? index << 24 : TABLE[index - 256];
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? POLYNOMIAL : 0);
  TABLE[index] = crc;
}

/** bzip2's CRC-32, which unlike gzip's takes the highest bit first. */
export function blockCrc(bytes: Uint8Array, previous = 0): number {
  const view = viewOf(bytes);
  let crc = ~previous;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    crc = effectOfWord(crc ^ view.getInt32(at), 4 * 256) ^ effectOfWord(view.getInt32(at + 4), 0);
  }
  for (; at < bytes.length; at++) crc = (crc << 8) ^ TABLE[(crc >>> 24) ^ bytes[at]];
  return ~crc >>> 0;
}

function effectOfWord(word: number, row: number): number {
  return (
    TABLE[row + 768 + (word >>> 24)] ^
    TABLE[row + 512 + ((word >>> 16) & 0xff)] ^
    TABLE[row + 256 + ((word >>> 8) & 0xff)] ^
    TABLE[row + (word & 0xff)]
  );
}

/** The stream's checksum after one more block. */
export function addBlockCrc(streamCrc: number, crc: number): number {
  return (((streamCrc << 1) | (streamCrc >>> 31)) ^ crc) >>> 0;
}
