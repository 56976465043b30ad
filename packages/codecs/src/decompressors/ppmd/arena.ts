import { ArchiveError } from "@raft-archive/core";

// The encoder starts over when its memory is full, and the stream does not say when that is. So where each block
// lands, and the order of the free lists, are part of the format.

export const UNIT = 12;
const LARGEST_BLOCK = 128;
const CLASS_COUNT = 38;

/** Blocks come in 38 sizes: 1 to 4 units, then in steps of 2 to 12, of 3 to 24 and of 4 to 128. */
const UNITS_OF_CLASS = Uint8Array.from({ length: CLASS_COUNT }, (_, i) =>
  Math.max(i + 1, 2 * i - 2, 3 * i - 9, 4 * i - 20),
);
const CLASS_OF_UNITS = Uint8Array.from({ length: LARGEST_BLOCK + 1 }, (_, units) =>
  UNITS_OF_CLASS.findIndex((size) => size >= units),
);

// Fields of a free block. In a block in use, the mark's byte holds flags or a frequency, which stay lower.
const MARK = 1;
const LENGTH = 4;
const NEXT = 8;
const FREE = 0xff;

/** Only blocks this near the text are worth moving out of its way. */
const MOVING_DISTANCE = 16 * 1024;

/** How a variant joins neighbouring free blocks. */
export interface MergePolicy {
  /** How many times allocation may fall back on the text area before the next merge. */
  patience: number;
  largestFirst: boolean;
  mostUnits: number;
}

/**
 * The model's memory. From the bottom: recent text, a gap, symbol lists growing up, a gap, contexts growing down.
 * Address 0 stands for none.
 */
export class Arena {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly size: number;
  textEnd = 0;
  unitsStart = 0;

  readonly #textStart: number;
  readonly #policy: MergePolicy;
  readonly #freeLists = new Uint32Array(CLASS_COUNT);
  #gapStart = 0;
  #gapEnd = 0;
  #freeUnits = 0;
  #patience = 0;

  constructor(size: number, policy: MergePolicy) {
    this.size = size;
    this.#policy = policy;
    this.#textStart = 4 - (size % 4);
    this.bytes = reserve(this.#textStart + size + UNIT);
    this.view = new DataView(this.bytes.buffer);
  }

  get usedBytes(): number {
    return this.size - (this.#gapEnd - this.#gapStart) - (this.unitsStart - this.textEnd) - this.#freeUnits * UNIT;
  }

  clear(): void {
    this.#freeLists.fill(0);
    this.#freeUnits = this.#patience = 0;
    this.#gapEnd = this.#textStart + this.size;
    this.#gapStart = this.unitsStart = this.#gapEnd - Math.floor(this.size / (8 * UNIT)) * 7 * UNIT;
    this.clearText();
  }

  clearText(): void {
    this.textEnd = this.#textStart;
  }

  /** False if the text has run into the units. */
  appendText(symbol: number): boolean {
    this.bytes[this.textEnd++] = symbol;
    return this.textEnd < this.unitsStart;
  }

  allocateContext(): number {
    if (this.#gapEnd === this.#gapStart) return this.allocate(1);
    this.#gapEnd -= UNIT;
    return this.#gapEnd;
  }

  /** Returns 0 when memory is full. */
  allocate(units: number): number {
    const sizeClass = CLASS_OF_UNITS[units];
    if (this.#freeLists[sizeClass]) return this.#pop(sizeClass);
    const block = this.#gapStart;
    const end = block + UNITS_OF_CLASS[sizeClass] * UNIT;
    if (end > this.#gapEnd) return this.#scavenge(sizeClass);
    this.#gapStart = end;
    return block;
  }

  /** Makes room for one more unit. Returns the block's address, or 0 when memory is full. */
  grow(block: number, units: number): number {
    if (CLASS_OF_UNITS[units] === CLASS_OF_UNITS[units + 1]) return block;
    const larger = this.allocate(units + 1);
    if (larger) {
      this.#copy(block, larger, units);
      this.free(block, units);
    }
    return larger;
  }

  shrink(block: number, units: number, keptUnits: number): number {
    const from = CLASS_OF_UNITS[units];
    const to = CLASS_OF_UNITS[keptUnits];
    if (from === to) return block;
    if (!this.#freeLists[to]) return this.#trim(block, from, to);
    const smaller = this.#pop(to);
    this.#copy(block, smaller, keptUnits);
    this.#push(block, from);
    return smaller;
  }

  free(block: number, units: number): void {
    this.#push(block, CLASS_OF_UNITS[units]);
  }

  /** Like `free`, but a block that borders on the text area joins it. */
  freeToText(block: number, units: number): void {
    if (block === this.unitsStart) this.unitsStart += UNITS_OF_CLASS[CLASS_OF_UNITS[units]] * UNIT;
    else this.free(block, units);
  }

  moveAwayFromText(block: number, units: number): number {
    const sizeClass = CLASS_OF_UNITS[units];
    if (block > this.unitsStart + MOVING_DISTANCE || block > this.#freeLists[sizeClass]) return block;
    const higher = this.#pop(sizeClass);
    this.#copy(block, higher, units);
    this.freeToText(block, units);
    return higher;
  }

  /** Gives the free blocks that border on the text area to it. */
  widenTextArea(): void {
    this.#fenceGap();
    while (this.bytes[this.unitsStart + MARK] === FREE) this.unitsStart += this.#lengthOf(this.unitsStart) * UNIT;
    for (const block of this.#takeFreeBlocks().reverse()) {
      if (block >= this.unitsStart) this.free(block, this.#lengthOf(block));
    }
    this.#patience = 0;
  }

  #scavenge(sizeClass: number): number {
    if (this.#patience === 0) {
      this.#mergeFreeBlocks();
      if (this.#freeLists[sizeClass]) return this.#pop(sizeClass);
    }
    for (let larger = sizeClass + 1; larger < CLASS_COUNT; larger++) {
      if (this.#freeLists[larger]) return this.#trim(this.#pop(larger), larger, sizeClass);
    }
    this.#patience--;
    const block = this.unitsStart - UNITS_OF_CLASS[sizeClass] * UNIT;
    if (block <= this.textEnd) return 0;
    this.unitsStart = block;
    return block;
  }

  #mergeFreeBlocks(): void {
    const { patience, largestFirst, mostUnits } = this.#policy;
    this.#patience = patience;
    this.#fenceGap();
    const blocks = this.#takeFreeBlocks();
    if (largestFirst) blocks.reverse();
    for (const block of blocks) {
      for (let units = this.#lengthOf(block); units > 0; ) {
        const neighbour = block + units * UNIT;
        units += this.#lengthOf(neighbour);
        if (this.bytes[neighbour + MARK] !== FREE || units > mostUnits) break;
        this.view.setUint32(block + LENGTH, units, true);
        this.view.setUint32(neighbour + LENGTH, 0, true);
      }
    }
    // The runs are picked out first, as freeing a merged run writes over the blocks that it swallowed.
    const runs = blocks.filter((block) => this.#lengthOf(block) > 0);
    for (const run of runs) this.#freeRun(run, this.#lengthOf(run));
  }

  /** Empties the lists, smallest size first. */
  #takeFreeBlocks(): number[] {
    const blocks: number[] = [];
    for (let sizeClass = 0; sizeClass < CLASS_COUNT; sizeClass++) {
      while (this.#freeLists[sizeClass]) blocks.push(this.#pop(sizeClass));
    }
    return blocks;
  }

  /** Keeps stale bytes in the gap from passing for a free block. */
  #fenceGap(): void {
    if (this.#gapStart !== this.#gapEnd) this.bytes[this.#gapStart + MARK] = 0;
  }

  #trim(block: number, from: number, to: number): number {
    this.#freeRun(block + UNITS_OF_CLASS[to] * UNIT, UNITS_OF_CLASS[from] - UNITS_OF_CLASS[to]);
    return block;
  }

  /** Frees any number of units, as blocks of the sizes that exist. */
  #freeRun(start: number, length: number): void {
    let block = start;
    let units = length;
    for (; units > LARGEST_BLOCK; units -= LARGEST_BLOCK, block += LARGEST_BLOCK * UNIT) {
      this.free(block, LARGEST_BLOCK);
    }
    let sizeClass = CLASS_OF_UNITS[units];
    if (UNITS_OF_CLASS[sizeClass] !== units) {
      const fitting = UNITS_OF_CLASS[--sizeClass];
      this.free(block + fitting * UNIT, units - fitting);
    }
    this.#push(block, sizeClass);
  }

  #push(block: number, sizeClass: number): void {
    this.bytes[block + MARK] = FREE;
    this.view.setUint32(block + LENGTH, UNITS_OF_CLASS[sizeClass], true);
    this.view.setUint32(block + NEXT, this.#freeLists[sizeClass], true);
    this.#freeLists[sizeClass] = block;
    this.#freeUnits += UNITS_OF_CLASS[sizeClass];
  }

  #pop(sizeClass: number): number {
    const block = this.#freeLists[sizeClass];
    this.#freeLists[sizeClass] = this.view.getUint32(block + NEXT, true);
    this.#freeUnits -= UNITS_OF_CLASS[sizeClass];
    return block;
  }

  #lengthOf(block: number): number {
    return this.view.getUint32(block + LENGTH, true);
  }

  #copy(from: number, to: number, units: number): void {
    const { view } = this;
    for (let i = 0; i < units * UNIT; i += 4) view.setInt32(to + i, view.getInt32(from + i, true), true);
  }
}

/** The system backs only the pages that get written, so real memory grows with the data and not with `length`. */
function reserve(length: number): Uint8Array {
  try {
    return new Uint8Array(length);
  } catch (cause) {
    throw new ArchiveError("limit", `there is no room for a PPMd model of ${length} bytes`, { cause });
  }
}
