import type { Limits } from "../base/limits.ts";
import { threshold } from "../base/rehearsal.ts";
import { type Block, type BlockIndex, LARGEST_BLOCK } from "../plugin/seeking.ts";
import { Source } from "../stream/source.ts";

const MIB = 1024 * 1024;
const CACHE_SIZE = 48 * MIB;
/** Blocks this close together are fetched in one read. */
const LARGEST_GAP = 64 * 1024;
/** Decoding blocks longer than this again and again soon costs more than a temporary copy of the whole. */
const LONG_BLOCK = 4 * MIB;
const PASSES_BEFORE_A_COPY = 3;

export interface Surroundings {
  limits: Limits;
  /** Throws if the output may not reach that far. */
  checkReach(end: number): void;
  copyWhole(): Promise<Source>;
}

/** Whether the blocks lie inside an input of `size` bytes, and each can be held whole. */
export function canEnter({ blocks }: BlockIndex, size: number, limits: Limits): boolean {
  const most = Math.min(LARGEST_BLOCK, limits.decoderMemory / 4);
  return blocks.every((block) => block.size <= most && block.length <= 2 * most && block.offset + block.length <= size);
}

/** A filter's output as a file that can seek. A block is decoded once for all who wait for it, and the latest are kept. */
export class BlockFile {
  readonly size: number;

  readonly #input: Source;
  readonly #index: BlockIndex;
  readonly #blocks: readonly Block[];
  readonly #surroundings: Surroundings;
  /** Where each block's output starts, and then the end. */
  readonly #starts = [0];
  readonly #largest: number;
  readonly #capacity: number;
  /** From the least to the most recently used. */
  readonly #kept = new Map<number, Uint8Array>();
  readonly #awaited = new Map<number, Promise<Uint8Array>>();
  readonly #turns: (() => void)[] = [];
  #keptSize = 0;
  #sizeUnderWay = 0;
  #sizeDecoded = 0;
  #copy?: Source;

  constructor(input: Source, index: BlockIndex, surroundings: Surroundings) {
    this.#input = input;
    this.#index = index;
    this.#blocks = index.blocks.filter(({ size }) => size > 0);
    this.#surroundings = surroundings;
    for (const [i, { size }] of this.#blocks.entries()) this.#starts.push(this.#starts[i] + size);
    this.size = this.#starts[this.#blocks.length];
    this.#largest = this.#blocks.reduce((most, { size }) => Math.max(most, size), 0);
    const wanted = Math.max(threshold(CACHE_SIZE), 2 * this.#largest);
    this.#capacity = Math.min(wanted, surroundings.limits.decoderMemory / 2);
  }

  /** Reads that follow one another fetch more and more blocks ahead, but none past `end`. */
  range(start: number, end: number): Source {
    const [first, last] = [this.#blockAt(start), this.#blockAt(end - 1)];
    let [latest, ahead] = [Number.NaN, 0];
    const readInto = async (buffer: Uint8Array, position: number): Promise<void> => {
      if (this.#copy) return this.#copy.readInto(buffer, start + position);
      for (let filled = 0; filled < buffer.length; ) {
        const at = start + position + filled;
        const block = this.#blockAt(at);
        if (!this.#has(block)) {
          ahead = block === latest + 1 ? 2 * ahead + 1 : 0;
          // A small entry that straddles two blocks is one request.
          this.#load(block, last - first < 2 ? last : Math.min(block + ahead, last));
        }
        latest = block;
        const output = this.#use(block) ?? ((await this.#awaited.get(block)) as Uint8Array);
        const piece = output.subarray(at - this.#starts[block], at - this.#starts[block] + buffer.length - filled);
        buffer.set(piece, filled);
        filled += piece.length;
      }
    };
    return new Source({ size: end - start, readInto });
  }

  #blockAt(position: number): number {
    let [low, high] = [0, this.#blocks.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.#starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #has(block: number): boolean {
    return this.#kept.has(block) || this.#awaited.has(block);
  }

  #use(block: number): Uint8Array | undefined {
    const output = this.#kept.get(block);
    if (output && this.#kept.delete(block)) this.#kept.set(block, output);
    return output;
  }

  /** Starts on `first`, and on as many up to `wanted` as one read can fetch. */
  #load(first: number, wanted: number): void {
    const blocks = this.#blocks;
    const sizeUpTo = (last: number): number => this.#starts[last + 1] - this.#starts[first];
    const spanUpTo = (last: number): number => blocks[last].offset + blocks[last].length - blocks[first].offset;
    const follows = (next: number): boolean => {
      const gap = spanUpTo(next) - blocks[next].length - spanUpTo(next - 1);
      return gap >= -1 && gap <= LARGEST_GAP && Math.max(sizeUpTo(next), spanUpTo(next)) <= this.#capacity / 4;
    };
    let last = first;
    while (last < wanted && !this.#has(last + 1) && follows(last + 1)) last++;
    this.#surroundings.checkReach(this.#starts[last + 1]);

    const { offset } = blocks[first];
    const fetched = this.#takeTurn(sizeUpTo(last)).then(() => this.#input.readAt(offset, spanUpTo(last)));
    for (let i = first; i <= last; i++) {
      const { offset: at, length } = blocks[i];
      const output = fetched.then((bytes) =>
        this.#index.decode(blocks[i], bytes.subarray(at - offset, at - offset + length)),
      );
      this.#awaited.set(i, output);
      // A failure is not kept. It reaches those who wait for this block, and no others.
      output.then(
        (bytes) => this.#settle(i, bytes),
        () => this.#settle(i),
      );
    }
  }

  /** However many calls overlap, only a part of the cache's size is being decoded. */
  #takeTurn(size: number): Promise<void> {
    return new Promise((resolve) => {
      this.#turns.push(() => {
        this.#sizeUnderWay += size;
        resolve();
      });
      this.#giveTurns();
    });
  }

  #giveTurns(): void {
    while (this.#turns.length > 0 && this.#sizeUnderWay < this.#capacity / 4) this.#turns.shift()?.();
  }

  #settle(block: number, output?: Uint8Array): void {
    const { size } = this.#blocks[block];
    this.#awaited.delete(block);
    this.#sizeUnderWay -= size;
    this.#giveTurns();
    if (!output) return;
    this.#kept.set(block, output);
    this.#keptSize += size;
    for (const [oldest, { length }] of this.#kept) {
      if (this.#keptSize <= this.#capacity) break;
      this.#kept.delete(oldest);
      this.#keptSize -= length;
    }
    this.#sizeDecoded += size;
    if (this.#largest > LONG_BLOCK && this.#sizeDecoded > PASSES_BEFORE_A_COPY * this.size) this.#startCopy();
  }

  #startCopy(): void {
    // Without room for a copy, or with damage elsewhere, the blocks still serve.
    this.#sizeDecoded = Number.NEGATIVE_INFINITY;
    this.#surroundings.copyWhole().then(
      (copy) => {
        this.#copy = copy;
      },
      () => {},
    );
  }
}
