import * as model from "../model.ts";
import { literalTree, POSITION_CONTEXTS } from "./packet-encoder.ts";
import { bitsAfterDifference, likeNode } from "./range-encoder.ts";

/** Prices are in sixteenths of a bit. */
const ONE_BIT = 16;
const COARSENESS = 3;
const BIT_PRICES = Uint8Array.from({ length: model.CERTAIN >> COARSENESS }, (_, step) =>
  Math.round(-Math.log2(((step + 0.5) * 2 ** COARSENESS) / model.CERTAIN) * ONE_BIT),
);

const NEAR_LIMIT = model.firstInSlot(model.FIRST_FAR_SLOT);
const ALIGNMENT_COUNT = 1 << model.ALIGN_BITS;
const LENGTH_ROW = model.MAX_MATCH + 1;

/** What packets would cost now. Lengths and distances come from tables, which lag until `refresh` is called. */
export class Prices {
  readonly #probabilities: Uint16Array;
  readonly #longest: number;
  readonly #matchLengths = new Int32Array(POSITION_CONTEXTS * LENGTH_ROW);
  readonly #repeatLengths = new Int32Array(POSITION_CONTEXTS * LENGTH_ROW);
  readonly #slots = new Int32Array(model.SLOT_CONTEXTS << model.SLOT_BITS);
  readonly #nearLowBits = new Int32Array(NEAR_LIMIT);
  readonly #alignments = new Int32Array(ALIGNMENT_COUNT);

  /** No length past `longest` will be asked for. */
  constructor(probabilities: Uint16Array, longest: number) {
    this.#probabilities = probabilities;
    this.#longest = longest;
  }

  flag(index: number, bit: number): number {
    return BIT_PRICES[(this.#probabilities[index] ^ (-bit & (model.CERTAIN - 1))) >> COARSENESS];
  }

  /** The byte alone, without the flag that announces a literal. */
  literal(bytes: Uint8Array, position: number, state: number, lastDistance: number): number {
    const tree = literalTree(bytes, position);
    const byte = bytes[position];
    if (state < model.FIRST_STATE_AFTER_COPY) return this.#tree(tree, byte | 0x100);
    const expected = bytes[position - lastDistance - 1];
    const plainBits = bitsAfterDifference(expected, byte);
    let price = 0;
    for (let below = 7; below >= 0; below--) {
      const node = below >= plainBits ? likeNode(expected, byte, below) : (byte | 0x100) >> (below + 1);
      price += this.flag(tree + node, (byte >> below) & 1);
    }
    return price;
  }

  /** The flags that choose among the recent distances, for a repeat of two bytes or more. */
  rank(rank: number, state: number, context: number): number {
    if (rank === 0) return this.flag(model.IS_BEYOND_FIRST + state, 0) + this.flag(model.IS_LONG_REPEAT + context, 1);
    const price = this.flag(model.IS_BEYOND_FIRST + state, 1) + this.flag(model.IS_BEYOND_SECOND + state, rank >> 1);
    return rank === 1 ? price : price + this.flag(model.IS_BEYOND_THIRD + state, rank & 1);
  }

  matchLength(length: number, positionContext: number): number {
    return this.#matchLengths[positionContext * LENGTH_ROW + length];
  }

  repeatLength(length: number, positionContext: number): number {
    return this.#repeatLengths[positionContext * LENGTH_ROW + length];
  }

  slot(slot: number, length: number): number {
    return this.#slots[(model.slotContext(length) << model.SLOT_BITS) + slot];
  }

  /** The bits of a distance that follow its slot. */
  lowBits(distance: number, slot: number): number {
    if (distance < NEAR_LIMIT) return this.#nearLowBits[distance];
    return (
      (model.lowBitsInSlot(slot) - model.ALIGN_BITS) * ONE_BIT + this.#alignments[distance & (ALIGNMENT_COUNT - 1)]
    );
  }

  refresh(): void {
    this.#refreshLengths(model.MATCH_LENGTHS, this.#matchLengths);
    this.#refreshLengths(model.REPEAT_LENGTHS, this.#repeatLengths);
    for (let i = 0; i < this.#slots.length; i++) {
      const slot = i & ((1 << model.SLOT_BITS) - 1);
      this.#slots[i] = this.#tree(model.slotTree(i >> model.SLOT_BITS), (1 << model.SLOT_BITS) | slot);
    }
    for (let distance = model.FIRST_WIDE_SLOT; distance < NEAR_LIMIT; distance++) {
      const slot = model.slotOf(distance);
      const bits = model.lowBitsInSlot(slot);
      this.#nearLowBits[distance] = this.#tree(model.nearTree(slot), (1 << bits) | model.reversed(distance, bits));
    }
    for (let low = 0; low < ALIGNMENT_COUNT; low++) {
      this.#alignments[low] = this.#tree(model.ALIGNMENTS, ALIGNMENT_COUNT | model.reversed(low, model.ALIGN_BITS));
    }
  }

  #refreshLengths(base: number, table: Int32Array): void {
    for (let excess = 0; excess <= this.#longest - model.MIN_MATCH; excess++) {
      const band = Math.min(Math.floor(excess / model.BAND_WIDTH), model.HIGH_BAND);
      const leaf = (1 << model.lengthBits(band)) | (excess - band * model.BAND_WIDTH);
      let flags = this.flag(base + model.IS_BEYOND_LOW, band > 0 ? 1 : 0);
      if (band > 0) flags += this.flag(base + model.IS_BEYOND_MIDDLE, band - 1);
      for (let context = 0, price = 0; context < POSITION_CONTEXTS; context++) {
        if (context === 0 || band < model.HIGH_BAND) price = this.#tree(base + model.lengthTree(band, context), leaf);
        table[context * LENGTH_ROW + excess + model.MIN_MATCH] = flags + price;
      }
    }
  }

  /** The path from the root to `leaf`, which is the value with a 1 above it. */
  #tree(base: number, leaf: number): number {
    let price = 0;
    for (let node = leaf; node > 1; node >>= 1) price += this.flag(base + (node >> 1), node & 1);
    return price;
  }
}
