import { ArchiveError } from "@raft-archive/core";
import { reverseBits } from "./codes.ts";

/** Which end of a byte is read first. In both orders a code's highest bit comes first. */
export type BitOrder = "msb" | "lsb";

export const LONGEST_CODE = 24;

// An entry is a symbol above the length of its code, or -1.
export const LENGTH_BITS = 5;
export const LENGTH_MASK: number = (1 << LENGTH_BITS) - 1;

const MOST_LOOKUP_BITS = 10;

/** A canonical Huffman code, ready for `BitReader.decode`: shorter codes come first, and within a length, lower symbols. */
export class HuffmanTable {
  /** False if some bit patterns stand for nothing. That is an error only when one is met, unless the format checks this. */
  readonly complete: boolean;
  /** The length of the longest code; 0 if there is none. */
  readonly longest: number;
  readonly lookupBits: number;
  /** The entry for each value of the next `lookupBits` bits; -1 where the code is longer. */
  readonly lookup: Int32Array;

  readonly #countOfLength: number[] = new Array(LONGEST_CODE + 1).fill(0);
  readonly #symbolsInCodeOrder: Uint16Array;

  /**
   * `lengths` gives each symbol's code length, up to 24, or 0 for a symbol that is not used. It is not kept.
   * `order` is that of the reader. Throws "corrupt" if there are more codes than their lengths allow.
   */
  constructor(lengths: ArrayLike<number>, order: BitOrder) {
    const counts = this.#countOfLength;
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (!(lengths[symbol] >= 0 && lengths[symbol] <= LONGEST_CODE)) throw impossibleLengths();
      counts[lengths[symbol]]++;
    }
    const nextIndex = [0, 0];
    let unassigned = 1;
    this.longest = 0;
    for (let length = 1; length <= LONGEST_CODE; length++) {
      unassigned = unassigned * 2 - counts[length];
      if (unassigned < 0) throw impossibleLengths();
      if (counts[length] > 0) this.longest = length;
      nextIndex.push(nextIndex[length] + counts[length]);
    }
    this.complete = unassigned === 0;
    this.#symbolsInCodeOrder = new Uint16Array(lengths.length - counts[0]);
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] > 0) this.#symbolsInCodeOrder[nextIndex[lengths[symbol]]++] = symbol;
    }
    this.lookupBits = Math.max(Math.min(this.longest, MOST_LOOKUP_BITS), 1);
    this.lookup = new Int32Array(1 << this.lookupBits).fill(-1);
    this.#fillLookup(order);
  }

  /** The code whose only symbol takes no bits. */
  static constant(symbol: number): HuffmanTable {
    const table = new HuffmanTable([], "msb");
    table.lookup.fill(symbol << LENGTH_BITS);
    return table;
  }

  /** The entry for the code that starts `ahead`, which holds `LONGEST_CODE` bits with the first one highest. */
  findLong(ahead: number): number {
    for (let length = 1, firstCode = 0, firstIndex = 0; length <= this.longest; length++) {
      const count = this.#countOfLength[length];
      const rank = (ahead >> (LONGEST_CODE - length)) - firstCode;
      if (rank < count) return (this.#symbolsInCodeOrder[firstIndex + rank] << LENGTH_BITS) | length;
      firstIndex += count;
      firstCode = (firstCode + count) << 1;
    }
    return -1;
  }

  #fillLookup(order: BitOrder): void {
    const { lookup, lookupBits } = this;
    for (let length = 1, code = 0, index = 0; length <= lookupBits; length++, code <<= 1) {
      const copies = 1 << (lookupBits - length);
      const stride = order === "msb" ? 1 : 1 << length;
      for (let left = this.#countOfLength[length]; left > 0; left--, code++) {
        const entry = (this.#symbolsInCodeOrder[index++] << LENGTH_BITS) | length;
        const first = order === "msb" ? code * copies : reverseBits(code, length);
        for (let copy = 0; copy < copies; copy++) lookup[first + copy * stride] = entry;
      }
    }
  }
}

function impossibleLengths(): ArchiveError {
  return new ArchiveError("corrupt", "the compressed data is damaged: its Huffman code lengths are impossible");
}
