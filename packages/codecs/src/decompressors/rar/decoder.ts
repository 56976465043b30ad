import { ArchiveError, checkLimit, type Limits, type Source } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { MsbBitReader } from "../../machinery/huffman/index.ts";
import { OutputWindow } from "../../machinery/window/index.ts";
import { damaged } from "./damaged.ts";
import { FilterQueue } from "./filter-queue.ts";

/** A step begins no new symbol after this many bits of input. */
export const BITS_PER_STEP: number = 8 * 4096;
// A step's last item can be a whole set of code tables, which takes about 2 KiB.
const LOOKAHEAD = 2 * 4096;
const CHUNK_SIZE = 256 * 1024;
/** The most that one array can hold. */
const LARGEST_WINDOW = 2 ** 32;

export interface FileSettings {
  /** Without it, decoding goes on to the stream's own end. */
  size?: number;
  dictionarySize: number;
}

/** What the RAR methods share. Calling `decode` again carries on with the same state, as a solid archive needs. */
export abstract class RarDecoder {
  protected bits: MsbBitReader = new MsbBitReader(NO_BYTES);
  protected window: OutputWindow;
  protected filters: FilterQueue = new FilterQueue();
  /** Where the file begins and ends in all the output. */
  protected start = 0;
  protected end = 0;
  protected readonly limits: Limits;

  #endedProperly = true;

  constructor(limits: Limits) {
    this.limits = limits;
    this.window = new OutputWindow(CHUNK_SIZE, { limits });
  }

  /** `source` holds one file's data and nothing else. A chunk may be empty, to show that work goes on. */
  async *decode(source: Source, { size = Infinity, dictionarySize }: FileSettings): AsyncGenerator<Uint8Array> {
    if (!this.#endedProperly) throw damaged("the entry before this one has no proper end");
    this.#endedProperly = false;
    this.#prepareWindow(size, dictionarySize);
    const { window } = this;
    this.bits = new MsbBitReader(source);
    this.filters = new FilterQueue();
    this.start = window.total;
    this.end = this.start + size;
    this.beginFile();

    let ended = false;
    while (!ended && window.total < this.end) {
      if (!this.bits.has(LOOKAHEAD)) await this.bits.refill(LOOKAHEAD);
      ended = this.#fillChunk();
      const chunk = window.take();
      const excess = window.total - this.end;
      for (const piece of this.filters.pass(excess > 0 ? chunk.subarray(0, -excess) : chunk)) yield piece;
    }
    if (window.total < this.end && size !== Infinity) throw damaged("it ends before the stated size");
    this.filters.checkFinished();
    this.#endedProperly = ended || (await this.#reachEnd(source));
  }

  protected beginFile(): void {}

  /** Decodes a little, stopping once the window's total reaches `limit`. Returns true at the end of the file. */
  protected abstract step(limit: number): boolean;

  /** How much work is done between two chunks, as bytes of output. */
  protected get chunkSize(): number {
    return CHUNK_SIZE;
  }

  #fillChunk(): boolean {
    const { bits, window } = this;
    const limit = Math.min(window.total + this.chunkSize, this.end);
    const lastStart = bits.bitsLeft - 8 * this.chunkSize;
    let ended = false;
    while (!ended && window.total < limit && bits.bitsLeft > lastStart && bits.has(LOOKAHEAD)) ended = this.step(limit);
    bits.checkEnd();
    return ended;
  }

  /** What follows the content matters only to the next file of a solid archive, so a fault there fails that one. */
  async #reachEnd(source: Source): Promise<boolean> {
    const { bits, window } = this;
    try {
      while (window.total === this.end) {
        if (!bits.has(LOOKAHEAD)) await bits.refill(LOOKAHEAD);
        if (this.step(this.end + 1)) return window.total === this.end;
      }
    } catch (error) {
      if (!(error instanceof ArchiveError) || error === source.failure) throw error;
    }
    return false;
  }

  #prepareWindow(size: number, dictionarySize: number): void {
    const needed = Math.min(dictionarySize, this.window.total + size);
    if (size !== Infinity) {
      checkLimit(this.limits, "decoderMemory", needed);
      if (needed > LARGEST_WINDOW) throw new ArchiveError("unsupported", "a dictionary over 4 GiB is not supported");
    }
    // A lone file needs no more than its size. A second one gets the whole dictionary, so that later ones copy nothing.
    this.#widenWindow(Math.min(this.window.total === 0 ? needed : dictionarySize, LARGEST_WINDOW));
  }

  #widenWindow(size: number): void {
    const narrow = this.window;
    if (size <= narrow.size) return;
    this.window = new OutputWindow(size, { limits: this.limits });
    const remembered = Math.min(narrow.total, narrow.size);
    // The window shows its past only by repeating it.
    for (let left = remembered; left > 0; left -= CHUNK_SIZE) {
      narrow.copy(remembered, Math.min(left, CHUNK_SIZE));
      this.window.append(narrow.take());
      this.window.take();
    }
  }
}
