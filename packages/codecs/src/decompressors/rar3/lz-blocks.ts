import type { HuffmanTable, MsbBitReader } from "../../machinery/huffman/index.ts";
import type { OutputWindow } from "../../machinery/window/index.ts";
import {
  DistanceSlots,
  impliedLength,
  NEAR_SLOTS,
  RecentDistances,
  readCodeLengths,
  readLength,
  splitTables,
} from "../rar/codes.ts";
import { BITS_PER_STEP } from "../rar/decoder.ts";
import type { Blocks, Outcome } from "./blocks.ts";

const SYMBOL = { end: 256, filter: 257, repeatMatch: 258, recentDistance: 259, nearMatch: 263, match: 271 };
const TABLE_SIZE = { main: 299, distance: 60, lowDistance: 17, length: 28 };
const TABLE_SIZES = Object.values(TABLE_SIZE);
// The ranges stop doubling at 64 KiB, and are 256 KiB wide past the first megabyte.
const SLOTS = DistanceSlots.doubling(TABLE_SIZE.distance, (bits, slot) => (slot < 48 ? Math.min(bits, 16) : 18));
const LOW_BITS = 4;
const REPEAT_LOW_BITS = 16;
const LOW_BITS_REPEATS = 16;

export class LzBlocks implements Blocks {
  readonly #codeLengths = new Uint8Array(TABLE_SIZES.reduce((sum, size) => sum + size));
  readonly #recent = new RecentDistances();
  #tables: HuffmanTable[] = [];
  #lastLength = 0;
  #lowBits = 0;
  #lowBitsRepeatsLeft = 0;

  begin(bits: MsbBitReader): void {
    const buildsOnLastTables = bits.read(1);
    if (!buildsOnLastTables) this.#codeLengths.fill(0);
    readCodeLengths(bits, this.#codeLengths);
    this.#tables = splitTables(this.#codeLengths, TABLE_SIZES);
    this.#lowBits = this.#lowBitsRepeatsLeft = 0;
  }

  decode(bits: MsbBitReader, window: OutputWindow, limit: number): Outcome {
    const [main, distances, lowDistances, lengths] = this.#tables;
    const recent = this.#recent;
    const stop = bits.bitsLeft - BITS_PER_STEP;
    for (let room = limit - window.total; room > 0 && bits.bitsLeft > stop; ) {
      const symbol = bits.decode(main);
      if (symbol < SYMBOL.end) {
        window.literal(symbol);
        room--;
        continue;
      }
      if (symbol >= SYMBOL.match) {
        const length = readLength(bits, symbol - SYMBOL.match) + 3;
        const distance = this.#readDistance(bits, bits.decode(distances), lowDistances);
        recent.push(distance);
        this.#lastLength = length + impliedLength(distance);
      } else if (symbol >= SYMBOL.nearMatch) {
        recent.push(NEAR_SLOTS.read(bits, symbol - SYMBOL.nearMatch));
        this.#lastLength = 2;
      } else if (symbol >= SYMBOL.recentDistance) {
        recent.reuse(symbol - SYMBOL.recentDistance);
        this.#lastLength = readLength(bits, bits.decode(lengths)) + 2;
      } else if (symbol === SYMBOL.filter) return "filter";
      else if (symbol === SYMBOL.end) return readEnd(bits);
      else if (this.#lastLength === 0) continue;
      window.copy(recent.at(0), this.#lastLength);
      room -= this.#lastLength;
    }
    return "paused";
  }

  readRecordByte(bits: MsbBitReader): number {
    return bits.read(8);
  }

  /** The lowest four bits have a code of their own, in which one symbol keeps their last value for 16 matches. */
  #readDistance(bits: MsbBitReader, slot: number, lowDistances: HuffmanTable): number {
    const highBits = SLOTS.extraBits[slot] - LOW_BITS;
    if (highBits < 0) return SLOTS.read(bits, slot);
    const high = bits.read(highBits) << LOW_BITS;
    if (this.#lowBitsRepeatsLeft > 0) this.#lowBitsRepeatsLeft--;
    else {
      const symbol = bits.decode(lowDistances);
      if (symbol === REPEAT_LOW_BITS) this.#lowBitsRepeatsLeft = LOW_BITS_REPEATS - 1;
      else this.#lowBits = symbol;
    }
    return SLOTS.first[slot] + high + this.#lowBits;
  }
}

function readEnd(bits: MsbBitReader): Outcome {
  if (bits.read(1)) return "end of block";
  return bits.read(1) ? "end of block and file" : "end of file";
}
