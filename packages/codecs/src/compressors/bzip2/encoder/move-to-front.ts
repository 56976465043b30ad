/** Byte values, the most recently used first. They are packed four to a word, so that each step moves four. */
export class MoveToFront {
  readonly #words = new Int32Array(64);

  constructor(values: readonly number[]) {
    for (const [rank, value] of values.entries()) this.#words[rank >> 2] |= value << ((rank & 3) * 8);
  }

  get front(): number {
    return this.#words[0] & 0xff;
  }

  /** The rank of a value that is in the list. */
  rankOf(value: number): number {
    const pattern = Math.imul(value, 0x01010101);
    for (let index = 0; ; index++) {
      const difference = this.#words[index] ^ pattern;
      // The lowest bit that this leaves set lies in the lowest byte that is zero.
      const matches = (difference - 0x01010101) & ~difference & 0x80808080;
      if (matches !== 0) return index * 4 + ((31 - Math.clz32(matches & -matches)) >> 3);
    }
  }

  /** Moves the value of this rank to the front, and returns it. */
  promote(rank: number): number {
    const words = this.#words;
    const index = rank >> 2;
    const shift = (rank & 3) * 8;
    const home = words[index];
    const value = (home >>> shift) & 0xff;
    let carry = value;
    for (let i = 0; i < index; i++) {
      const word = words[i];
      words[i] = (word << 8) | carry;
      carry = word >>> 24;
    }
    const staying = -256 << shift;
    words[index] = (home & staying) | (((home << 8) | carry) & ~staying);
    return value;
  }
}
