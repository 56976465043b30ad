import { viewOf } from "@raft-archive/core/internal";

// The polynomial of ECMA-182, reflected. 64-bit values are kept in halves, as BigInt is far too slow.
const POLYNOMIAL_LOW = 0xd7870f42;
const POLYNOMIAL_HIGH = 0xc96c5795;
const STEP = 8;

// For each of eight places in a step, the effect of each byte value on either half.
const LOW = new Int32Array(STEP * 256);
const HIGH = new Int32Array(STEP * 256);

function fillTables(): void {
  for (let byte = 0; byte < 256; byte++) {
    let low = byte;
    let high = 0;
    for (let place = 0; place < STEP; place++) {
      for (let bit = 0; bit < 8; bit++) {
        const ifOdd = -(low & 1);
        low = ((low >>> 1) | (high << 31)) ^ (POLYNOMIAL_LOW & ifOdd);
        high = (high >>> 1) ^ (POLYNOMIAL_HIGH & ifOdd);
      }
      LOW[rowOf(place, byte)] = low;
      HIGH[rowOf(place, byte)] = high;
    }
  }
}

/** `place` counts the bytes that follow in the same step. */
const rowOf = (place: number, byte: number): number => (place << 8) | (byte & 0xff);

/** The CRC-64 of xz, as eight bytes with the lowest first. Pass the last result to continue over more bytes. */
export function crc64(bytes: Uint8Array, previous: Uint8Array = new Uint8Array(8)): Uint8Array {
  if (LOW[rowOf(0, 1)] === 0) fillTables();
  const halves = Int32Array.of(~viewOf(previous).getInt32(0, true), ~viewOf(previous).getInt32(4, true));
  const tail = bytes.length - (bytes.length % STEP);
  addSteps(halves, viewOf(bytes), tail);
  for (const byte of bytes.subarray(tail)) {
    const row = rowOf(0, halves[0] ^ byte);
    halves[0] = ((halves[0] >>> 8) | (halves[1] << 24)) ^ LOW[row];
    halves[1] = (halves[1] >>> 8) ^ HIGH[row];
  }
  const result = new Uint8Array(8);
  viewOf(result).setInt32(0, ~halves[0], true);
  viewOf(result).setInt32(4, ~halves[1], true);
  return result;
}

function addSteps(halves: Int32Array, input: DataView, end: number): void {
  let low = halves[0];
  let high = halves[1];
  for (let at = 0; at < end; at += STEP) {
    const first = low ^ input.getInt32(at, true);
    const second = high ^ input.getInt32(at + 4, true);
    const row7 = rowOf(7, first);
    const row6 = rowOf(6, first >> 8);
    const row5 = rowOf(5, first >> 16);
    const row4 = rowOf(4, first >> 24);
    const row3 = rowOf(3, second);
    const row2 = rowOf(2, second >> 8);
    const row1 = rowOf(1, second >> 16);
    const row0 = rowOf(0, second >> 24);
    low = LOW[row0] ^ LOW[row1] ^ LOW[row2] ^ LOW[row3] ^ LOW[row4] ^ LOW[row5] ^ LOW[row6] ^ LOW[row7];
    high = HIGH[row0] ^ HIGH[row1] ^ HIGH[row2] ^ HIGH[row3] ^ HIGH[row4] ^ HIGH[row5] ^ HIGH[row6] ^ HIGH[row7];
  }
  halves[0] = low;
  halves[1] = high;
}
