// Blocks start at any bit and state no length, so the only way to find one early is to look for its mark.
import { BLOCK_MARK } from "../format.ts";

const MARK_LENGTH = 48;
const STRIDE = 4;

/** Up to 24 bits, first one highest. Past the end there are zeros. */
export function bitsAt(bytes: Uint8Array, bit: number, count: number): number {
  const at = bit >> 3;
  const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  return (word << (bit & 7)) >>> (32 - count);
}

export function isMarkAt(bytes: Uint8Array, bit: number, [high, low]: readonly [number, number]): boolean {
  return bitsAt(bytes, bit, 24) === high && bitsAt(bytes, bit + 24, 24) === low;
}

/** By two bytes: one more than the bit of the mark at which they can stand, or 0. No two such stretches are alike. */
let placeInMark: Uint8Array | undefined;

function listPlaces(): Uint8Array {
  const places = new Uint8Array(2 ** 16);
  const mark = BLOCK_MARK[0] * 2 ** 24 + BLOCK_MARK[1];
  for (let bit = 0; bit < 8 * STRIDE; bit++)
    places[Math.floor(mark / 2 ** (MARK_LENGTH - 16 - bit)) % 2 ** 16] = bit + 1;
  return places;
}

/** The first block mark after the bit `start`. Every mark covers the first two bytes of some stride. */
export function findNextMark(bytes: Uint8Array, start: number, searched: number): number | undefined {
  placeInMark ??= listPlaces();
  const places = placeInMark;
  for (let at = Math.max(searched - MARK_LENGTH / 8 - STRIDE, start >> 3); at + 1 < bytes.length; at += STRIDE) {
    const place = places[(bytes[at] << 8) | bytes[at + 1]];
    const bit = 8 * at - (place - 1);
    if (place > 0 && bit > start && isMarkAt(bytes, bit, BLOCK_MARK)) return bit;
  }
  return undefined;
}
