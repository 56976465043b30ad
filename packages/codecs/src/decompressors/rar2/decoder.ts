import { HuffmanTable } from "../../machinery/huffman/index.ts";
import {
  DistanceSlots,
  impliedLength,
  NEAR_SLOTS,
  previousLength,
  RecentDistances,
  readLength,
  splitTables,
} from "../rar/codes.ts";
import { BITS_PER_STEP, RarDecoder } from "../rar/decoder.ts";
import { AudioChannels, MOST_CHANNELS } from "./audio.ts";

const SYMBOL = { repeatMatch: 256, recentDistance: 257, nearMatch: 261, endOfBlock: 269, match: 270 };
const END_OF_AUDIO = 256;
const TABLE_SIZE = { main: 298, distance: 48, length: 28 };
const AUDIO_TABLE_SIZE = 257;
const PRECODE_SIZE = 19;
const RUN = { repeat: 16, shortZeros: 17 };
const SLOTS = DistanceSlots.doubling(TABLE_SIZE.distance, (bits) => Math.min(bits, 16));
/** With fewer bits than this after a file's content, they are only padding. */
const SHORTEST_TRAILER = 8 * 4 + 1;

/** The method of RAR 2: each block is LZ77 with Huffman codes, or audio. Only its size ends a file. */
export class Rar2Decoder extends RarDecoder {
  readonly #codeLengths = new Uint8Array(MOST_CHANNELS * AUDIO_TABLE_SIZE);
  readonly #recent = new RecentDistances();
  readonly #audio = new AudioChannels();
  #tables: HuffmanTable[] = [];
  #isAudio = false;
  #lastLength = 0;

  protected step(limit: number): boolean {
    if (this.#tables.length === 0) this.#beginBlock();
    else if (this.window.total >= this.end) {
      this.#readTrailer();
      return true;
    } else if (this.#isAudio ? this.#decodeAudio(limit) : this.#decodeLz(limit)) this.#beginBlock();
    return false;
  }

  /** In a solid archive, the tables for the next file may follow this one's content. */
  #readTrailer(): void {
    const { bits } = this;
    if (bits.bitsLeft < SHORTEST_TRAILER) return;
    const symbol = bits.decode(this.#tables[this.#isAudio ? this.#audio.current : 0]);
    if (symbol === (this.#isAudio ? END_OF_AUDIO : SYMBOL.endOfBlock)) this.#beginBlock();
  }

  #beginBlock(): void {
    const { bits } = this;
    this.#isAudio = bits.read(1) === 1;
    const buildsOnLastTables = bits.read(1);
    if (!buildsOnLastTables) this.#codeLengths.fill(0);
    let sizes = Object.values(TABLE_SIZE);
    if (this.#isAudio) {
      sizes = new Array(bits.read(2) + 1).fill(AUDIO_TABLE_SIZE);
      this.#audio.setCount(sizes.length);
    }
    const count = sizes.reduce((sum, size) => sum + size);
    this.#readCodeLengths(this.#codeLengths.subarray(0, count));
    this.#tables = splitTables(this.#codeLengths, sizes);
  }

  #readCodeLengths(lengths: Uint8Array): void {
    const { bits } = this;
    const precodeLengths = Uint8Array.from({ length: PRECODE_SIZE }, () => bits.read(4));
    const precode = new HuffmanTable(precodeLengths, "msb");
    for (let at = 0, count = 0; at < lengths.length; at += count) {
      const symbol = bits.decode(precode);
      if (symbol < RUN.repeat) {
        count = 1;
        lengths[at] = (lengths[at] + symbol) & 0x0f;
      } else if (symbol === RUN.repeat) {
        count = 3 + bits.read(2);
        lengths.fill(previousLength(lengths, at), at, at + count);
      } else {
        count = symbol === RUN.shortZeros ? 3 + bits.read(3) : 11 + bits.read(7);
        lengths.fill(0, at, at + count);
      }
    }
  }

  /** Returns true at the end of the block. */
  #decodeLz(limit: number): boolean {
    const { bits, window } = this;
    const [main, distances, lengths] = this.#tables;
    const recent = this.#recent;
    const stop = bits.bitsLeft - BITS_PER_STEP;
    while (window.total < limit && bits.bitsLeft > stop) {
      const symbol = bits.decode(main);
      if (symbol < SYMBOL.repeatMatch) window.literal(symbol);
      else if (symbol === SYMBOL.endOfBlock) return true;
      else if (symbol >= SYMBOL.match) {
        const length = readLength(bits, symbol - SYMBOL.match) + 3;
        const distance = SLOTS.read(bits, bits.decode(distances));
        this.#copy(distance, length + impliedLength(distance));
      } else if (symbol >= SYMBOL.nearMatch) this.#copy(NEAR_SLOTS.read(bits, symbol - SYMBOL.nearMatch), 2);
      else if (symbol >= SYMBOL.recentDistance) {
        const distance = recent.at(symbol - SYMBOL.recentDistance);
        const length = readLength(bits, bits.decode(lengths)) + (distance > 0x100 ? 3 : 2);
        this.#copy(distance, length + impliedLength(distance));
      } else this.#copy(recent.at(0), this.#lastLength);
    }
    return false;
  }

  /** Unlike in later methods, a distance that is used again is also remembered again. */
  #copy(distance: number, length: number): void {
    this.#recent.push(distance);
    this.#lastLength = length;
    this.window.copy(distance, length);
  }

  /** Returns true at the end of the block. */
  #decodeAudio(limit: number): boolean {
    const { bits, window } = this;
    const stop = bits.bitsLeft - BITS_PER_STEP;
    while (window.total < limit && bits.bitsLeft > stop) {
      const symbol = bits.decode(this.#tables[this.#audio.current]);
      if (symbol === END_OF_AUDIO) return true;
      window.literal(this.#audio.restore(symbol));
    }
    return false;
  }
}
