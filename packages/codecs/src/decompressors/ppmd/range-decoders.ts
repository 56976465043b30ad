import { ArchiveError } from "@raft-archive/core";

/** A probability of one, for `decodeHit`. */
export const CERTAINTY: number = 1 << 14;

const TOP = 1 << 24;
const BOTTOM = 1 << 15;

/** Each choice divides the range into `total` slots, of which every outcome owns a run. */
export interface RangeDecoder {
  /** The slot that the encoder chose. Follow it with `take` or `takeRest`. */
  findSlot(total: number): number;
  take(start: number, length: number): void;
  /** Takes the slots from `start` on, where the escape lies. */
  takeRest(start: number): void;
  /** Whether the first of two outcomes happened. */
  decodeHit(probability: number): boolean;
}

export function damaged(): ArchiveError {
  return new ArchiveError("corrupt", "the PPMd data is damaged");
}

function readCode(nextByte: () => number): number {
  const code = ((nextByte() << 24) | (nextByte() << 16) | (nextByte() << 8) | nextByte()) >>> 0;
  if (code === 0xffffffff) throw damaged();
  return code;
}

/** 7z's coder, whose encoder propagates carries. Creating it reads five bytes. */
export class SevenZipRangeDecoder implements RangeDecoder {
  readonly #nextByte: () => number;
  #range = 0xffffffff;
  #code = 0xffffffff;
  #total = 0;

  constructor(nextByte: () => number) {
    this.#nextByte = nextByte;
    if (nextByte() !== 0) throw damaged();
    this.#code = readCode(nextByte);
  }

  findSlot(total: number): number {
    this.#total = total;
    this.#range = (this.#range / total) >>> 0;
    const slot = (this.#code / this.#range) >>> 0;
    if (slot >= total) throw damaged();
    return slot;
  }

  take(start: number, length: number): void {
    this.#narrow(start * this.#range, length * this.#range);
  }

  takeRest(start: number): void {
    this.take(start, this.#total - start);
  }

  decodeHit(probability: number): boolean {
    const bound = (this.#range >>> 14) * probability;
    const hit = this.#code < bound;
    if (hit) this.#narrow(0, bound);
    else this.#narrow(bound, this.#range - bound);
    return hit;
  }

  #narrow(offset: number, width: number): void {
    let code = this.#code - offset;
    let range = width;
    for (; range < TOP; range *= 256) code = code * 256 + this.#nextByte();
    this.#code = code;
    this.#range = range;
  }
}

/**
 * Subbotin's coder, as in RAR and zip, whose encoder gives up some range rather than carry.
 * Creating it reads four bytes. `nextByte` throws if there are no more.
 */
export class CarrylessRangeDecoder implements RangeDecoder {
  readonly #nextByte: () => number;
  #range = 0xffffffff;
  /** Counted from `#low`. */
  #code = 0xffffffff;
  #low = 0;
  #total = 0;

  constructor(nextByte: () => number) {
    this.#nextByte = nextByte;
    this.#code = readCode(nextByte);
  }

  findSlot(total: number): number {
    // The range can fall to 15 bits and a total can have 16. A slot of width zero would never be renormalised.
    this.#total = Math.min(total, this.#range);
    this.#range = (this.#range / this.#total) >>> 0;
    const slot = (this.#code / this.#range) >>> 0;
    if (slot >= this.#total) throw damaged();
    return slot;
  }

  take(start: number, length: number): void {
    const offset = start * this.#range;
    let low = (this.#low + offset) | 0;
    let code = this.#code - offset;
    let range = length * this.#range;
    for (;;) {
      const topByteIsSettled = (low ^ (low + range)) >>> 24 === 0;
      if (!topByteIsSettled) {
        if (range >= BOTTOM) break;
        range = -low & (BOTTOM - 1);
      }
      if (range === 0) throw damaged();
      code = ((code << 8) | this.#nextByte()) >>> 0;
      range = (range << 8) >>> 0;
      low <<= 8;
    }
    this.#low = low;
    this.#code = code;
    this.#range = range;
  }

  takeRest(start: number): void {
    this.take(start, this.#total - start);
  }

  decodeHit(probability: number): boolean {
    this.#range >>>= 14;
    const hit = this.#code < this.#range * probability;
    if (hit) this.take(0, probability);
    else this.take(probability, CERTAINTY - probability);
    return hit;
  }
}
