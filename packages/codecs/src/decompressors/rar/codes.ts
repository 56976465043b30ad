// How the RAR methods write code tables, lengths and distances.

import { HuffmanTable, type MsbBitReader } from "../../machinery/huffman/index.ts";
import { damaged } from "./damaged.ts";

const PRECODE_SIZE = 20;
const LONGEST_CODE = 15;
const RUN = { shortRepeat: 16, longRepeat: 17, shortZeros: 18, longZeros: 19 };

/**
 * Reads the code lengths of RAR 3 or RAR 5, which are themselves Huffman coded.
 * Each is added to what `lengths` holds, modulo 16.
 */
export function readCodeLengths(bits: MsbBitReader, lengths: Uint8Array): void {
  const precode = readPrecode(bits);
  for (let at = 0; at < lengths.length; ) {
    const symbol = bits.decode(precode);
    if (symbol <= LONGEST_CODE) {
      lengths[at] = (lengths[at] + symbol) & LONGEST_CODE;
      at++;
      continue;
    }
    const count = symbol === RUN.shortRepeat || symbol === RUN.shortZeros ? 3 + bits.read(3) : 11 + bits.read(7);
    lengths.fill(symbol < RUN.shortZeros ? previousLength(lengths, at) : 0, at, at + count);
    at += count;
  }
}

export function previousLength(lengths: Uint8Array, at: number): number {
  if (at === 0) throw damaged("a code table begins with a repeat");
  return lengths[at - 1];
}

function readPrecode(bits: MsbBitReader): HuffmanTable {
  const lengths = new Uint8Array(PRECODE_SIZE);
  for (let at = 0; at < PRECODE_SIZE; ) {
    const length = bits.read(4);
    const zeros = length === LONGEST_CODE ? bits.read(4) : 0;
    if (zeros > 0) at += zeros + 2;
    else lengths[at++] = length;
  }
  return new HuffmanTable(lengths, "msb");
}

/** The tables whose lengths stand one after another in `lengths`. */
export function splitTables(lengths: Uint8Array, sizes: readonly number[]): HuffmanTable[] {
  let end = 0;
  return sizes.map((size) => {
    end += size;
    return new HuffmanTable(lengths.subarray(end - size, end), "msb");
  });
}

/** A match's length above the shortest. From slot 8 on, every four slots double the range. */
export function readLength(bits: MsbBitReader, slot: number): number {
  if (slot < 8) return slot;
  const extraBits = (slot >> 2) - 1;
  return ((4 | (slot & 3)) << extraBits) + bits.read(extraBits);
}

/** Each slot covers a range of distances, which begins where the one before ends. */
export class DistanceSlots {
  readonly extraBits: Uint8Array;
  readonly first: Int32Array;

  constructor(extraBits: readonly number[]) {
    this.extraBits = Uint8Array.from(extraBits);
    this.first = new Int32Array(extraBits.length).fill(1);
    for (let slot = 1; slot < extraBits.length; slot++)
      this.first[slot] = this.first[slot - 1] + 2 ** extraBits[slot - 1];
  }

  /** Four slots of one distance each, and from then on every two slots double the range. */
  static doubling(count: number, widen: (extraBits: number, slot: number) => number = (bits) => bits): DistanceSlots {
    return new DistanceSlots(Array.from({ length: count }, (_, slot) => widen(Math.max((slot >> 1) - 1, 0), slot)));
  }

  read(bits: MsbBitReader, slot: number): number {
    return this.first[slot] + bits.read(this.extraBits[slot]);
  }
}

/** For the matches of two bytes in RAR 2 and RAR 3. */
export const NEAR_SLOTS: DistanceSlots = new DistanceSlots([2, 2, 3, 4, 5, 6, 6, 6]);

/** A far match is only worth its bits when it is longer, so RAR 2 and RAR 3 leave that much unsaid. */
export function impliedLength(distance: number): number {
  return distance < 0x2000 ? 0 : distance < 0x40000 ? 1 : 2;
}

/** The last four distances, latest first. One that was never set is 0, which no window accepts. */
export class RecentDistances {
  readonly #distances = [0, 0, 0, 0];

  at(age: number): number {
    return this.#distances[age];
  }

  push(distance: number): void {
    this.#moveToFront(3, distance);
  }

  /** Returns a distance, and makes it the latest. */
  reuse(age: number): number {
    const distance = this.#distances[age];
    this.#moveToFront(age, distance);
    return distance;
  }

  #moveToFront(age: number, distance: number): void {
    const distances = this.#distances;
    for (let i = age; i > 0; i--) distances[i] = distances[i - 1];
    distances[0] = distance;
  }
}
