import type { Encoder, Sink } from "@raft-archive/core";
import { CLEAR, FIRST_WIDTH, GROUP_SIZE } from "./format.ts";

const SLICE_SIZE = 64 * 1024;
/** How much input passes between two looks at whether a full dictionary still fits the data. */
const REVIEW_INTERVAL = 8 * 1024;
const NONE = -1;

/** Writes clearable codes of up to `widest` bits, 10 to 16. */
export function createLzwEncoder(sink: Sink, widest: number): Encoder {
  const encoder = new LzwEncoder(widest);
  return {
    async write(chunk) {
      for (let at = 0; at < chunk.length; at += SLICE_SIZE) {
        await sink.write(encoder.encode(chunk.subarray(at, at + SLICE_SIZE)));
      }
    },
    finish: () => sink.write(encoder.finish()),
  };
}

/** What its methods return is valid until the next call. */
class LzwEncoder {
  readonly #codes = new CodeWriter();
  /** A hash table of codes, with 0 for a free slot. It is kept at most a quarter full. */
  readonly #slots: Uint16Array;
  /** For each code, that of the string one byte shorter, above its own last byte. */
  readonly #strings: Int32Array;
  #nextCode = CLEAR + 1;
  /** The code of the input that is matched and not yet written. */
  #match = NONE;
  #inputSinceClear = 0;
  #nextReview = 0;
  #bestRatio = 0;

  constructor(widest: number) {
    this.#slots = new Uint16Array(4 << widest);
    this.#strings = new Int32Array(1 << widest);
  }

  encode(bytes: Uint8Array): Uint8Array {
    const slots = this.#slots;
    const strings = this.#strings;
    const hashShift = Math.clz32(slots.length - 1);
    let at = 0;
    let match = this.#match === NONE ? bytes[at++] : this.#match;
    for (; at < bytes.length; at++) {
      const string = (match << 8) | bytes[at];
      let slot = Math.imul(string, 0x9e3779b1) >>> hashShift;
      while (slots[slot] !== 0 && strings[slots[slot]] !== string) slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] !== 0) {
        match = slots[slot];
        continue;
      }
      this.#codes.write(match);
      match = bytes[at];
      if (this.#nextCode < strings.length) this.#define(slot, string);
      else if (this.#inputSinceClear + at >= this.#nextReview) this.#review(at);
    }
    this.#match = match;
    this.#inputSinceClear += bytes.length;
    return this.#codes.take();
  }

  finish(): Uint8Array {
    if (this.#match !== NONE) this.#codes.write(this.#match);
    return this.#codes.finish();
  }

  #define(slot: number, string: number): void {
    const { width } = this.#codes;
    if (this.#nextCode === 1 << width) this.#codes.startGroup(width + 1);
    this.#strings[this.#nextCode] = string;
    this.#slots[slot] = this.#nextCode++;
  }

  /** Starts afresh once the dictionary's compression so far has stopped improving. */
  #review(at: number): void {
    const input = this.#inputSinceClear + at;
    const ratio = input / this.#codes.bitsSinceClear;
    this.#nextReview = input + REVIEW_INTERVAL;
    if (ratio >= this.#bestRatio) {
      this.#bestRatio = ratio;
      return;
    }
    this.#codes.clear();
    this.#slots.fill(0);
    this.#nextCode = CLEAR + 1;
    this.#inputSinceClear = -at;
    this.#nextReview = this.#bestRatio = 0;
  }
}

class CodeWriter {
  width = FIRST_WIDTH;
  bitsSinceClear = 0;

  // Two bytes for each byte of a slice, and ample room for clearings and unused codes.
  readonly #bytes = new Uint8Array(SLICE_SIZE * 3);
  #length = 0;
  #held = 0;
  #heldCount = 0;
  #codesInGroup = 0;

  write(code: number): void {
    const held = this.#held | (code << this.#heldCount);
    const heldCount = this.#heldCount + this.width;
    // The second byte is stored whether or not it is complete; the next call mends it.
    this.#bytes[this.#length] = held;
    this.#bytes[this.#length + 1] = held >> 8;
    this.#length += heldCount >> 3;
    this.#held = held >> (heldCount & ~7);
    this.#heldCount = heldCount & 7;
    this.#codesInGroup = (this.#codesInGroup + 1) % GROUP_SIZE;
    this.bitsSinceClear += this.width;
  }

  startGroup(width: number): void {
    while (this.#codesInGroup > 0) this.write(0);
    this.width = width;
  }

  clear(): void {
    this.write(CLEAR);
    this.startGroup(FIRST_WIDTH);
    this.bitsSinceClear = 0;
  }

  take(): Uint8Array {
    const bytes = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return bytes;
  }

  finish(): Uint8Array {
    if (this.#heldCount > 0) this.#bytes[this.#length++] = this.#held;
    return this.take();
  }
}
