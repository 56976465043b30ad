import { canonicalCodes, codeLengths } from "../../../codecs/src/machinery/huffman/index.ts";

export class BitWriter {
  length = 0;
  #bytes = [];

  write(value, count) {
    for (let i = count - 1; i >= 0; i--, this.length++) {
      const bit = i < 31 ? (value >> i) & 1 : Math.floor(value / 2 ** i) % 2;
      this.#bytes[this.length >> 3] |= bit << (7 - (this.length & 7));
    }
  }

  align() {
    this.write(0, -this.length & 7);
  }

  append(bytes) {
    for (const byte of bytes) this.write(byte, 8);
  }

  get bytes() {
    return Uint8Array.from(this.#bytes);
  }
}

/** Collects a block's symbols and plain bits, so that its Huffman codes can be fitted to them. */
export class Block {
  #items = [];
  #counts;

  /** `sizes` names the tables, in the order in which they are stored. */
  constructor(sizes) {
    // Every code has two symbols at least, because some readers refuse an incomplete one.
    this.#counts = new Map(Object.entries(sizes).map(([name, size]) => [name, new Array(size).fill(0).fill(1, 0, 2)]));
  }

  symbol(table, symbol) {
    this.reserve(table, symbol);
    this.#items.push([table, symbol]);
  }

  /** Gives a symbol a code without writing it. */
  reserve(table, symbol) {
    this.#counts.get(table)[symbol]++;
  }

  codeOf(table, symbol) {
    const lengths = codeLengths(this.#counts.get(table), 15);
    return [canonicalCodes(lengths)[symbol], lengths[symbol]];
  }

  bits(value, count) {
    this.#items.push([undefined, value, count]);
  }

  /** Writes `value` as the last of `slots` that begins at or below it, and the rest as plain bits. */
  slot(table, firstSymbol, slots, value) {
    const index = slots.findLastIndex((slot) => slot.first <= value);
    this.symbol(table, firstSymbol + index);
    this.bits(value - slots[index].first, slots[index].bits);
  }

  get lengths() {
    return [...this.#counts.values()].flatMap((counts) => [...codeLengths(counts, 15)]);
  }

  /** With `lengths`, the block uses an earlier block's codes. */
  writeTo(writer, lengths = this.lengths) {
    const codes = new Map();
    let start = 0;
    for (const [name, { length }] of this.#counts) {
      const own = Uint8Array.from(lengths.slice(start, start + length));
      codes.set(name, [canonicalCodes(own), own]);
      start += length;
    }
    for (const [table, value, count] of this.#items) {
      if (table) writer.write(codes.get(table)[0][value], codes.get(table)[1][value]);
      else writer.write(value, count);
    }
  }

  fits(lengths) {
    return lengths !== undefined && this.lengths.every((length, i) => length === 0 || lengths[i] > 0);
  }
}

/** Ranges that follow one another from `first`, each as wide as its count of bits allows. */
export function slotsOf(first, bitCounts) {
  let next = first;
  return bitCounts.map((bits) => {
    next += 2 ** bits;
    return { first: next - 2 ** bits, bits };
  });
}

const repeated = (times, values) => values.flatMap((value) => new Array(times).fill(value));
const upTo = (last) => Array.from({ length: last }, (_, i) => i + 1);

export const LENGTH_SLOTS = slotsOf(0, [...repeated(8, [0]), ...repeated(4, upTo(9))]);
export const NEAR_SLOTS = slotsOf(1, [2, 2, 3, 4, 5, 6, 6, 6]);
export const RAR5_DISTANCE_SLOTS = slotsOf(1, [0, 0, 0, 0, ...repeated(2, upTo(30))]);
export const RAR3_DISTANCE_SLOTS = slotsOf(1, [
  ...[0, 0, 0, 0, ...repeated(2, upTo(15))],
  ...[...repeated(14, [16]), ...repeated(12, [18])],
]);

/** Code lengths as differences from `previous`, with runs. RAR 2 has its own symbols for the runs. */
export function writeLengths(writer, lengths, { previous = [], rar2 = false } = {}) {
  const block = new Block({ precode: rar2 ? 19 : 20 });
  for (let at = 0, run = 1; at < lengths.length; at += run) {
    const isZero = lengths[at] === 0;
    for (run = 1; run < (rar2 && !isZero ? 6 : 138) && lengths[at + run] === lengths[at]; ) run++;
    if (run < 3 || !(isZero || lengths[at - 1] === lengths[at])) {
      block.symbol("precode", (lengths[at] - (previous[at] ?? 0)) & 15);
      run = 1;
    } else if (rar2 && !isZero) block.slot("precode", 16, slotsOf(3, [2]), run);
    else block.slot("precode", !isZero ? 16 : rar2 ? 17 : 18, slotsOf(3, [3, 7]), run);
  }
  const precode = block.lengths;
  for (let at = 0; at < precode.length; at++) {
    let zeros = 0;
    while (!rar2 && zeros < 17 && precode[at + zeros] === 0) zeros++;
    if (zeros >= 3) {
      writer.write(0xf0 + zeros - 2, 8);
      at += zeros - 1;
    } else if (precode[at] === 15 && !rar2) writer.write(0xf0, 8);
    else writer.write(precode[at], 4);
  }
  block.writeTo(writer);
}
