// Zip's method 1 (APPNOTE.TXT, section 5.1): LZW in which the encoder orders wider codes and partial clearing.
import type { Source } from "@raft-archive/core";
import { type BitReader, LsbBitReader } from "../../machinery/huffman/index.ts";

const FIRST_WIDTH = 9;
const LAST_WIDTH = 13;
const CODE_COUNT = 1 << LAST_WIDTH;
const ESCAPE = 256;
const FIRST_STRING = 257;
const ORDER = { widen: 1, clearLeaves: 2 };
const FREE = -1;
const MOST_STEP_BYTES = 4;
const CHUNK_SIZE = 256 * 1024;
// A real encoder clears when its table is full. Each clearing scans the table, so endless ones would stall.
const MOST_CLEARINGS_A_CHUNK = 256;

/** Each string is an earlier one and one more byte. */
class StringTable {
  readonly #prefixes = new Int16Array(CODE_COUNT).fill(FREE);
  readonly #lastBytes = new Uint8Array(CODE_COUNT);
  readonly #spelling = new Uint8Array(CODE_COUNT);
  #nextFree = FIRST_STRING;
  #previous = FREE;
  #previousFirstByte = 0;

  /** Returns the string of `code` until the next call, or undefined if there is none. */
  follow(code: number): Uint8Array | undefined {
    // The new string ends in the first byte of this one. If this one is built on it, that is the previous one's first.
    const added = this.#previous === FREE ? undefined : this.#add(this.#previous, this.#previousFirstByte);
    let start = CODE_COUNT;
    let link = code;
    for (; link > ESCAPE && start > 1; link = this.#prefixes[link]) this.#spelling[--start] = this.#lastBytes[link];
    if (link === FREE || link > ESCAPE) return undefined;
    this.#spelling[--start] = link;
    if (added !== undefined) this.#lastBytes[added] = link;
    this.#previous = code;
    this.#previousFirstByte = link;
    return this.#spelling.subarray(start);
  }

  clearLeaves(): void {
    const isPrefix = new Uint8Array(CODE_COUNT);
    for (const prefix of this.#prefixes) if (prefix !== FREE) isPrefix[prefix] = 1;
    for (let code = FIRST_STRING; code < CODE_COUNT; code++) if (!isPrefix[code]) this.#prefixes[code] = FREE;
    this.#nextFree = FIRST_STRING;
  }

  #add(prefix: number, lastByte: number): number | undefined {
    while (this.#nextFree < CODE_COUNT && this.#prefixes[this.#nextFree] !== FREE) this.#nextFree++;
    if (this.#nextFree === CODE_COUNT) return undefined;
    this.#prefixes[this.#nextFree] = prefix;
    this.#lastBytes[this.#nextFree] = lastByte;
    return this.#nextFree;
  }
}

/** Decodes `size` bytes. The stream does not mark its end. */
export async function* decodeShrink(source: Source, size: number): AsyncGenerator<Uint8Array> {
  const bits = new LsbBitReader(source);
  const table = new StringTable();
  let width = FIRST_WIDTH;
  for (let left = size; left > 0; ) {
    const wanted = Math.min(left, CHUNK_SIZE);
    const chunk = new Uint8Array(wanted + CODE_COUNT);
    let filled = 0;
    for (let clearings = 0; filled < wanted && clearings < MOST_CLEARINGS_A_CHUNK; ) {
      if (!bits.has(MOST_STEP_BYTES)) await bits.refill(MOST_STEP_BYTES);
      const code = bits.read(width);
      if (code === ESCAPE) {
        const order = bits.read(width);
        if (order === ORDER.widen && width < LAST_WIDTH) width++;
        else if (order === ORDER.clearLeaves) {
          table.clearLeaves();
          clearings++;
        } else throw damaged(bits, "an order is not valid");
        continue;
      }
      const string = table.follow(code);
      if (!string) throw damaged(bits, "a code stands for nothing");
      chunk.set(string, filled);
      filled += string.length;
    }
    bits.checkEnd();
    if (filled > left) throw damaged(bits, "it runs past the stated size");
    left -= filled;
    yield chunk.subarray(0, filled);
  }
  bits.release();
}

function damaged(bits: BitReader, reason: string): Error {
  return bits.corrupt(`the shrunk data is damaged: ${reason}`);
}
