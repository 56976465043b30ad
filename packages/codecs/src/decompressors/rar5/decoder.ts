import type { Limits } from "@raft-archive/core";
import type { HuffmanTable, MsbBitReader } from "../../machinery/huffman/index.ts";
import { DistanceSlots, RecentDistances, readCodeLengths, readLength, splitTables } from "../rar/codes.ts";
import { damaged } from "../rar/damaged.ts";
import { BITS_PER_STEP, RarDecoder } from "../rar/decoder.ts";
import { readFilter } from "./filters.ts";

const SYMBOL = { filter: 256, repeatMatch: 257, recentDistance: 258, match: 262 };
const TABLE_SIZE = { main: 306, rar5Distances: 64, rar7Distances: 80, lowDistance: 16, length: 44 };
const BLOCK = { last: 0x40, hasTables: 0x80 };
const BLOCK_CHECK = 0x5a;
const SHORTEST_MATCH = 2;
const LOW_BITS = 4;
// The first gigabyte has a path of its own, because small integers make the whole loop faster.
const SLOTS = DistanceSlots.doubling(60);

/** LZ77 with Huffman codes, in blocks that state their length. RAR 7 differs only in having more distance slots. */
export class Rar5Decoder extends RarDecoder {
  readonly #tableSizes: readonly number[];
  readonly #recent = new RecentDistances();
  #tables?: HuffmanTable[];
  #lastLength = 0;
  /** The bit of the input at which this block ends. */
  #blockEnd = 0;
  #inLastBlock = false;

  constructor(limits: Limits, version: 5 | 7) {
    super(limits);
    const distances = version === 7 ? TABLE_SIZE.rar7Distances : TABLE_SIZE.rar5Distances;
    this.#tableSizes = [TABLE_SIZE.main, distances, TABLE_SIZE.lowDistance, TABLE_SIZE.length];
  }

  protected override beginFile(): void {
    this.#blockEnd = 0;
    this.#inLastBlock = false;
  }

  protected step(limit: number): boolean {
    const bitsInBlock = this.#blockEnd - this.bits.bitPosition;
    if (bitsInBlock > 0) this.#decodeSymbols(limit, Math.min(bitsInBlock, BITS_PER_STEP));
    else if (this.#inLastBlock) return true;
    else this.#beginBlock();
    return false;
  }

  #beginBlock(): void {
    const { bits } = this;
    bits.alignToByte();
    const flags = bits.read(8);
    const sizeBytes = ((flags >> 3) & 3) + 1;
    const bitsInLastByte = (flags & 7) + 1;
    let check = bits.read(8) ^ flags;
    let size = 0;
    for (let i = 0; i < sizeBytes; i++) {
      const byte = bits.read(8);
      size |= byte << (8 * i);
      check ^= byte;
    }
    if (check !== BLOCK_CHECK || sizeBytes > 3) throw damaged("a block's header fails its check");
    this.#blockEnd = bits.bitPosition + 8 * (size - 1) + bitsInLastByte;
    this.#inLastBlock = (flags & BLOCK.last) !== 0;
    if (!(flags & BLOCK.hasTables)) return;
    const lengths = new Uint8Array(this.#tableSizes.reduce((sum, count) => sum + count));
    readCodeLengths(bits, lengths);
    this.#tables = splitTables(lengths, this.#tableSizes);
  }

  #decodeSymbols(limit: number, bitCount: number): void {
    if (!this.#tables) throw damaged("the first block has no code tables");
    const { bits, window } = this;
    const [main, distances, lowDistances, lengths] = this.#tables;
    const recent = this.#recent;
    const stop = bits.bitsLeft - bitCount;
    for (let room = limit - window.total; room > 0 && bits.bitsLeft > stop; ) {
      const symbol = bits.decode(main);
      if (symbol < SYMBOL.filter) {
        window.literal(symbol);
        room--;
        continue;
      }
      if (symbol >= SYMBOL.match) {
        const length = readLength(bits, symbol - SYMBOL.match) + SHORTEST_MATCH;
        const distance = this.#readDistance(bits.decode(distances), lowDistances);
        recent.push(distance);
        this.#lastLength = length + impliedLength(distance);
      } else if (symbol >= SYMBOL.recentDistance) {
        recent.reuse(symbol - SYMBOL.recentDistance);
        this.#lastLength = readLength(bits, bits.decode(lengths)) + SHORTEST_MATCH;
      } else if (symbol === SYMBOL.filter) {
        const { offset, length, transform } = readFilter(bits);
        this.filters.add(window.total - this.start + offset, length, transform);
        continue;
      } else if (this.#lastLength === 0) continue;
      window.copy(recent.at(0), this.#lastLength);
      room -= this.#lastLength;
    }
  }

  /** The lowest four bits have a code of their own, because aligned data favours some of their values. */
  #readDistance(slot: number, lowDistances: HuffmanTable): number {
    const { bits } = this;
    if (slot >= SLOTS.first.length) return readHugeDistance(bits, slot) + bits.decode(lowDistances);
    const highBits = SLOTS.extraBits[slot] - LOW_BITS;
    if (highBits < 0) return SLOTS.read(bits, slot);
    return SLOTS.first[slot] + (bits.read(highBits) << LOW_BITS) + bits.decode(lowDistances);
  }
}

/** All but the lowest bits. */
function readHugeDistance(bits: MsbBitReader, slot: number): number {
  const extraBits = (slot >> 1) - 1;
  if (extraBits - LOW_BITS > 32) throw damaged("a match starts outside the window");
  return 1 + (2 + (slot & 1)) * 2 ** extraBits + bits.readWide(extraBits - LOW_BITS) * 2 ** LOW_BITS;
}

/** A far match is only worth its bits when it is longer, so that much is left unsaid. */
function impliedLength(distance: number): number {
  return distance <= 0x100 ? 0 : distance <= 0x2000 ? 1 : distance <= 0x40000 ? 2 : 3;
}
