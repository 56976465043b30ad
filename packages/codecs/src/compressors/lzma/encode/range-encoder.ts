import { ADAPTATION_SHIFT, CERTAIN, PROBABILITY_BITS } from "../model.ts";

const FIRST_CAPACITY = 4096;
const CLOSING_BYTES = 4;

/** Turns bits of known probability into bytes. `low` and `range` are unsigned, but are kept as signed 32-bit numbers. */
export class RangeEncoder {
  #output = new Uint8Array(FIRST_CAPACITY);
  // A stream starts with a zero.
  #length = 1;
  #low = 0;
  #range = -1;

  /** How many bytes `finish` would return now. */
  get finishedLength(): number {
    return this.#length + CLOSING_BYTES;
  }

  bit(probabilities: Uint16Array, index: number, bit: number): void {
    const probability = probabilities[index];
    const bound = Math.imul(this.#range >>> PROBABILITY_BITS, probability);
    if (bit === 0) {
      this.#range = bound;
      probabilities[index] = probability + ((CERTAIN - probability) >> ADAPTATION_SHIFT);
    } else {
      this.#raise(bound);
      this.#range = (this.#range - bound) | 0;
      probabilities[index] = probability - (probability >> ADAPTATION_SHIFT);
    }
    if (this.#range >>> 24 === 0) this.#shift();
  }

  /** Codes the low `count` bits of `value`, from the top, where `value` has `bits` bits in all. */
  tree(probabilities: Uint16Array, base: number, bits: number, value: number, count: number = bits): void {
    const leaf = value | (1 << bits);
    for (let below = count - 1; below >= 0; below--) {
      this.bit(probabilities, base + (leaf >> (below + 1)), (leaf >> below) & 1);
    }
  }

  /** A byte that has probabilities of its own for as long as it agrees with `expected`. */
  byteLike(probabilities: Uint16Array, base: number, expected: number, byte: number): void {
    const plainBits = bitsAfterDifference(expected, byte);
    for (let below = 7; below >= plainBits; below--) {
      this.bit(probabilities, base + likeNode(expected, byte, below), (byte >> below) & 1);
    }
    this.tree(probabilities, base, 8, byte, plainBits);
  }

  /** Bits that are as likely 0 as 1. */
  evenBits(count: number, value: number): void {
    for (let below = count - 1; below >= 0; below--) {
      this.#range = (this.#range >>> 1) | 0;
      this.#raise(this.#range & -((value >>> below) & 1));
      if (this.#range >>> 24 === 0) this.#shift();
    }
  }

  /** Hands over the bytes that no carry can reach any more. */
  takeSettled(): Uint8Array {
    let settled = this.#length - 1;
    while (settled > 0 && this.#output[settled] === 0xff) settled--;
    const bytes = this.#output.slice(0, settled);
    this.#output.copyWithin(0, settled, this.#length);
    this.#length -= settled;
    return bytes;
  }

  /** Ends the stream, returns the rest of it, and begins a new one. */
  finish(): Uint8Array {
    for (let i = 0; i < CLOSING_BYTES; i++) this.#shift();
    const bytes = this.#output.slice(0, this.#length);
    this.#output[0] = 0;
    this.#length = 1;
    this.#range = -1;
    return bytes;
  }

  #raise(amount: number): void {
    this.#low = (this.#low + amount) | 0;
    if (this.#low >>> 0 >= amount >>> 0) return;
    let at = this.#length - 1;
    while (this.#output[at] === 0xff) this.#output[at--] = 0;
    this.#output[at]++;
  }

  #shift(): void {
    if (this.#length === this.#output.length) this.#grow();
    this.#output[this.#length++] = this.#low >>> 24;
    this.#low <<= 8;
    this.#range <<= 8;
  }

  #grow(): void {
    const grown = new Uint8Array(this.#length * 2);
    grown.set(this.#output);
    this.#output = grown;
  }
}

/** How many bits of `byte` lie below the highest one that differs from `expected`. */
export const bitsAfterDifference = (expected: number, byte: number): number => 31 - Math.clz32((expected ^ byte) | 1);

/** The probability for the bit of `byte` that has `below` bits under it, while all above it were as `expected`. */
export const likeNode = (expected: number, byte: number, below: number): number =>
  ((1 + ((expected >> below) & 1)) << 8) + ((byte | 0x100) >> (below + 1));
