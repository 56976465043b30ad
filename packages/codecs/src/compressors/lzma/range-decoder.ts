import { NO_BYTES, viewOf } from "@raft-archive/core/internal";
import { ADAPTATION_SHIFT, CERTAIN, PROBABILITY_BITS } from "./model.ts";
import { damaged } from "./properties.ts";

export const RANGE_HEADER_SIZE = 5;

// Stepping towards this and rounding down equals stepping towards certainty, so that one formula serves both bits.
const HIGHEST_PROBABILITY = CERTAIN - (1 << ADAPTATION_SHIFT) + 1;

/**
 * Turns bytes into bits of known probability. `range` and `code` are unsigned, but are kept as signed 32-bit numbers,
 * which engines hold in registers. Past the end of `input` it reads zeros, and `overran` tells so.
 * The loops repeat the arithmetic of one bit so that both stay in local variables.
 */
export class RangeDecoder {
  input: Uint8Array = NO_BYTES;
  position = 0;
  #range = 0;
  #code = 0;

  start(header: Uint8Array): void {
    this.#range = -1;
    this.#code = viewOf(header).getInt32(1);
    if (header[0] !== 0 || this.#code === -1) throw damaged("its first bytes are not valid");
  }

  feed(input: Uint8Array): void {
    this.input = input;
    this.position = 0;
  }

  get overran(): boolean {
    return this.position > this.input.length;
  }

  /** Whether the encoder could have stopped here. */
  get settled(): boolean {
    return this.#code === 0;
  }

  bit(probabilities: Uint16Array, index: number): number {
    const probability = probabilities[index];
    const range = this.#range;
    const code = this.#code;
    const bound = Math.imul(range >>> PROBABILITY_BITS, probability);
    if (code >>> 0 < bound >>> 0) {
      probabilities[index] = probability + ((CERTAIN - probability) >> ADAPTATION_SHIFT);
      this.#narrow(bound, code);
      return 0;
    }
    probabilities[index] = probability - (probability >> ADAPTATION_SHIFT);
    this.#narrow((range - bound) | 0, (code - bound) | 0);
    return 1;
  }

  /** Walks a tree of probabilities, `bits` levels deep. These bits are hard to predict, so masks replace branches. */
  tree(probabilities: Uint16Array, base: number, bits: number): number {
    const leaves = 1 << bits;
    let range = this.#range | 0;
    let code = this.#code | 0;
    let node = 1;
    while (node < leaves) {
      const index = (base + node) | 0;
      const probability = probabilities[index];
      const bound = Math.imul(range >>> PROBABILITY_BITS, probability);
      const ifZero = -+(code >>> 0 < bound >>> 0) | 0;
      code = (code - (bound & ~ifZero)) | 0;
      range = (bound & ifZero) | ((range - bound) & ~ifZero);
      probabilities[index] = probability - ((probability - (ifZero & HIGHEST_PROBABILITY)) >> ADAPTATION_SHIFT);
      node = ((node << 1) + 1 + ifZero) | 0;
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | this.input[this.position++];
      }
    }
    this.#range = range;
    this.#code = code;
    return node - leaves;
  }

  /** Like `tree`, for a byte that has probabilities of its own for as long as it agrees with `expected`. */
  byteLike(probabilities: Uint16Array, base: number, expected: number): number {
    let range = this.#range | 0;
    let code = this.#code | 0;
    let node = 1;
    // This is 0x100 until a bit differs, and 0 from then on.
    let agreeing = 0x100;
    while (node < 0x100) {
      expected <<= 1;
      const expectedBit = expected & agreeing;
      const index = (base + agreeing + expectedBit + node) | 0;
      const probability = probabilities[index];
      const bound = Math.imul(range >>> PROBABILITY_BITS, probability);
      const ifZero = -+(code >>> 0 < bound >>> 0) | 0;
      code = (code - (bound & ~ifZero)) | 0;
      range = (bound & ifZero) | ((range - bound) & ~ifZero);
      probabilities[index] = probability - ((probability - (ifZero & HIGHEST_PROBABILITY)) >> ADAPTATION_SHIFT);
      node = ((node << 1) + 1 + ifZero) | 0;
      agreeing &= expectedBit ^ ifZero;
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | this.input[this.position++];
      }
    }
    this.#range = range;
    this.#code = code;
    return node - 0x100;
  }

  /** Bits that are as likely 0 as 1. */
  evenBits(count: number): number {
    let range = this.#range | 0;
    let code = this.#code | 0;
    let value = 0;
    for (let i = 0; i < count; i++) {
      range = (range >>> 1) | 0;
      const ifZero = (code - range) >> 31;
      code = (code - (range & ~ifZero)) | 0;
      value = ((value << 1) + 1 + ifZero) | 0;
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | this.input[this.position++];
      }
    }
    this.#range = range;
    this.#code = code;
    return value;
  }

  #narrow(range: number, code: number): void {
    if (range >>> 24 === 0) {
      range <<= 8;
      code = (code << 8) | this.input[this.position++];
    }
    this.#range = range;
    this.#code = code;
  }
}
