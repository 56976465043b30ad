import { RarDecoder } from "../rar/decoder.ts";
import type { Blocks } from "./blocks.ts";
import { FilterRecords } from "./filter-records.ts";
import { LzBlocks } from "./lz-blocks.ts";
import { PpmdBlocks } from "./ppmd-blocks.ts";

// PPMd takes about twenty times as long over a byte.
const PPMD_CHUNK_SIZE = 32 * 1024;

/** The method of RAR 2.9 to 4: each block is either LZ77 with Huffman codes or PPMd, over one window. */
export class Rar3Decoder extends RarDecoder {
  readonly #lz = new LzBlocks();
  readonly #ppmd = new PpmdBlocks(this.limits);
  readonly #records = new FilterRecords();
  /** The kind of the block in hand, or undefined between two blocks. A file can end in the middle of one. */
  #blocks?: Blocks;
  #inRecord = false;

  protected override get chunkSize(): number {
    return this.#blocks === this.#lz ? super.chunkSize : PPMD_CHUNK_SIZE;
  }

  protected step(limit: number): boolean {
    const { bits, window } = this;
    if (!this.#blocks) {
      bits.alignToByte();
      this.#blocks = bits.read(1) ? this.#ppmd : this.#lz;
      this.#blocks.begin(bits);
      return false;
    }
    if (this.#inRecord) {
      const filter = this.#records.push(this.#blocks.readRecordByte(bits));
      if (filter) this.filters.add(window.total - this.start + filter.offset, filter.length, filter.transform);
      this.#inRecord = !filter;
      return false;
    }
    const outcome = this.#blocks.decode(bits, window, limit);
    this.#inRecord = outcome === "filter";
    if (outcome === "end of block" || outcome === "end of block and file") this.#blocks = undefined;
    return outcome === "end of file" || outcome === "end of block and file";
  }
}
