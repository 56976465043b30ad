// A member is "LZIP", a version, a dictionary size, an LZMA stream with an end marker, and a trailer.
import { hasMagic } from "@raft-archive/core";
import { uint32, uint64, viewOf } from "@raft-archive/kit";

export const MAGIC = "LZIP";
export const HEADER_SIZE = 6;
export const LATEST_VERSION = 1;
export const SMALLEST_DICTIONARY = 4096;
export const LARGEST_DICTIONARY: number = 512 * 1024 * 1024;
/** The CRC-32, the decoded size and, from version 1 on, the size of the member. */
const TRAILER_SIZE = 20;

/** The low five bits give a power of two, and the top three how many sixteenths of it are taken off. */
export function parseDictionarySize(byte: number): number {
  const power = 2 ** (byte & 0x1f);
  return power > SMALLEST_DICTIONARY ? power - (power / 16) * (byte >> 5) : power;
}

/** `codedSize` is that of the LZMA stream alone. */
export function memberTrailer(version: number, crc: number, size: number, codedSize: number): Uint8Array {
  const trailer = new Uint8Array(version === 0 ? 12 : TRAILER_SIZE);
  const view = viewOf(trailer);
  view.setUint32(0, crc, true);
  view.setBigUint64(4, BigInt(size), true);
  if (version > 0) view.setBigUint64(12, BigInt(HEADER_SIZE + codedSize + trailer.length), true);
  return trailer;
}

/** The decoded size of the member that `bytes` end with, if they do. */
export function statedSize(bytes: Uint8Array): number {
  return bytes.length < TRAILER_SIZE ? 0 : uint64(bytes, bytes.length - 16);
}

/** The bit at which a further member follows a trailer that leads back to the bit `start`. */
export function findMemberEnd(bytes: Uint8Array, start: number, searched: number): number | undefined {
  const first = MAGIC.charCodeAt(0);
  const from = Math.max(searched - MAGIC.length, start / 8 + HEADER_SIZE + TRAILER_SIZE);
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (hasMagic(bytes, MAGIC, at) && uint32(bytes, at - 8) === at - start / 8) return 8 * at;
  }
  return undefined;
}
