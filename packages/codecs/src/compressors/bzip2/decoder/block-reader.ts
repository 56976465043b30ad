import type { HuffmanTable, MsbBitReader } from "../../../machinery/huffman/index.ts";
import { GROUP_SIZE, LAST_RUN_DIGIT } from "../format.ts";
import { MoveToFront } from "../move-to-front.ts";
import { LONGEST_CODE, readBlockHeader } from "./block-header.ts";

const MOST_GROUP_BYTES = Math.ceil((GROUP_SIZE * LONGEST_CODE) / 8);
const FIRST_CAPACITY = 4096;

/** Undoes the Huffman coding, the move-to-front ranking and the sorting of one block after another. */
export class BlockReader {
  readonly #bits: MsbBitReader;
  readonly #largestBlock: number;
  /** For each sorted rotation, its last byte; `linkRows` adds above that the row of the rotation that follows it. */
  #rows = new Int32Array(FIRST_CAPACITY);
  #length = 0;
  readonly #countOfByte = new Int32Array(256);
  /** How many digits the run in hand has had. It may go on in the next group. */
  #runDigits = 0;

  constructor(bits: MsbBitReader, largestBlock: number) {
    this.#bits = bits;
    this.#largestBlock = largestBlock;
  }

  /** Reads from just past a block's checksum. The block that it returns still has its runs shortened. */
  async read(): Promise<Uint8Array> {
    const bits = this.#bits;
    const { randomised, origin, usedBytes, selectors, tables } = await readBlockHeader(bits);
    const recent = new MoveToFront(usedBytes);
    this.#length = 0;
    this.#runDigits = 0;
    this.#countOfByte.fill(0);
    for (let group = 0, ended = false; !ended; group++) {
      if (group === selectors.length) throw bits.corrupt("the bzip2 data is damaged: a block has no end");
      if (!bits.has(MOST_GROUP_BYTES)) await bits.refill(MOST_GROUP_BYTES);
      ended = this.#readGroup(tables[selectors[group]], recent, usedBytes.length + 1);
    }
    bits.checkEnd();
    if (origin >= this.#length) throw bits.corrupt("the bzip2 data is damaged: a block starts outside itself");
    linkRows(this.#rows, this.#length, this.#countOfByte);
    const block = followRows(this.#rows, this.#length, origin);
    if (randomised) (await import("./randomised.ts")).undoRandomising(block);
    return block;
  }

  /** Returns true if the block ended in this group. */
  #readGroup(table: HuffmanTable, recent: MoveToFront, endSymbol: number): boolean {
    const bits = this.#bits;
    for (let left = GROUP_SIZE; left > 0; left--) {
      const symbol = bits.decode(table);
      if (symbol === endSymbol) return true;
      if (symbol <= LAST_RUN_DIGIT) this.#repeat(recent.front, (symbol + 1) << this.#runDigits++);
      else {
        this.#runDigits = 0;
        this.#repeat(recent.promote(symbol - 1), 1);
      }
    }
    return false;
  }

  #repeat(byte: number, count: number): void {
    const end = this.#length + count;
    if (end > this.#rows.length) this.#grow(end);
    const rows = this.#rows;
    for (let row = this.#length; row < end; row++) rows[row] = byte;
    this.#countOfByte[byte] += count;
    this.#length = end;
  }

  #grow(needed: number): void {
    if (needed > this.#largestBlock) throw this.#bits.corrupt("the bzip2 data is damaged: a block is too long");
    const grown = new Int32Array(Math.min(needed * 4, this.#largestBlock));
    grown.set(this.#rows);
    this.#rows = grown;
  }
}

/** The nth row that starts with a byte is followed, in the block, by the nth row that ends with it. */
function linkRows(rows: Int32Array, length: number, countOfByte: Int32Array): void {
  const nextRowOf = new Int32Array(256);
  for (let byte = 1; byte < 256; byte++) nextRowOf[byte] = nextRowOf[byte - 1] + countOfByte[byte - 1];
  for (let row = 0; row < length; row++) rows[nextRowOf[rows[row] & 0xff]++] |= row << 8;
}

function followRows(rows: Int32Array, length: number, origin: number): Uint8Array {
  const block = new Uint8Array(length);
  for (let at = 0, row = rows[origin]; at < length; at++) {
    row = rows[row >> 8];
    block[at] = row;
  }
  return block;
}
