import { viewOf } from "@raft-archive/kit";

// No name, no time and always "Unix", so that the same input gives the same bytes anywhere.
export const HEADER: Uint8Array = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);

/** The same with an empty extra field, "RI". It spares a reader the look at the end of every other gzip file. */
export const INDEXED_HEADER: Uint8Array = Uint8Array.of(0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 3, 4, 0, 0x52, 0x49, 0, 0);

export const TRAILER_SIZE = 8;

export function trailerOf(crc: number, size: number): Uint8Array {
  const trailer = new Uint8Array(TRAILER_SIZE);
  viewOf(trailer).setUint32(0, crc, true);
  viewOf(trailer).setUint32(4, size % 2 ** 32, true);
  return trailer;
}
