import * as model from "../model.ts";
import { USUAL_CONTEXT_BITS } from "../properties.ts";
import { RangeEncoder } from "./range-encoder.ts";

/** Stands for the distance of a packet that has none. */
export const LITERAL = -2;
export const POSITION_CONTEXTS: number = 1 << USUAL_CONTEXT_BITS.position;

export const positionContextOf = (position: number): number => position & (POSITION_CONTEXTS - 1);

export function literalTree(bytes: Uint8Array, position: number): number {
  const previous = position > 0 ? bytes[position - 1] : 0;
  return model.LITERALS + (previous >> (8 - USUAL_CONTEXT_BITS.previousByte)) * model.LITERAL_TREE_SIZE;
}

/** Where `distance` is among the four recent ones from `base` on, or `RECENT_DISTANCES` if it is new. */
export function rankOf(recent: Int32Array, base: number, distance: number): number {
  let rank = 0;
  while (rank < model.RECENT_DISTANCES && recent[base + rank] !== distance) rank++;
  return rank;
}

/** Codes packets with the usual context bits, and holds all that they have taught the model. */
export class PacketEncoder {
  readonly bits: RangeEncoder = new RangeEncoder();
  readonly probabilities: Uint16Array = new Uint16Array(model.probabilityCount(USUAL_CONTEXT_BITS));
  readonly recent: Int32Array = new Int32Array(model.RECENT_DISTANCES);
  state = 0;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.probabilities.fill(model.CERTAIN / 2);
    this.recent.fill(0);
    this.state = 0;
  }

  /** The kind of packet is chosen here, so that a plan stays valid when the state is reset in the middle of it. */
  write(bytes: Uint8Array, position: number, length: number, distance: number): void {
    const positionContext = positionContextOf(position);
    const isCopy = length > 1 || distance === this.recent[0];
    this.#flag(model.IS_MATCH + model.flagContext(this.state, positionContext), isCopy);
    if (isCopy) this.#copy(positionContext, length, distance);
    else this.#literal(bytes, position);
  }

  #flag(index: number, value: boolean): boolean {
    this.bits.bit(this.probabilities, index, value ? 1 : 0);
    return value;
  }

  #literal(bytes: Uint8Array, position: number): void {
    const tree = literalTree(bytes, position);
    if (this.state < model.FIRST_STATE_AFTER_COPY) this.bits.tree(this.probabilities, tree, 8, bytes[position]);
    else this.bits.byteLike(this.probabilities, tree, bytes[position - this.recent[0] - 1], bytes[position]);
    this.state = model.stateAfterLiteral(this.state);
  }

  #copy(positionContext: number, length: number, distance: number): void {
    const { state } = this;
    const rank = rankOf(this.recent, 0, distance);
    if (this.#flag(model.IS_REPEAT + state, rank < model.RECENT_DISTANCES)) {
      if (!this.#flag(model.IS_BEYOND_FIRST + state, rank > 0)) {
        this.#flag(model.IS_LONG_REPEAT + model.flagContext(state, positionContext), length > 1);
      } else if (this.#flag(model.IS_BEYOND_SECOND + state, rank > 1)) {
        this.#flag(model.IS_BEYOND_THIRD + state, rank > 2);
      }
      if (length > 1) this.#length(model.REPEAT_LENGTHS, positionContext, length);
      this.state = length > 1 ? model.stateAfterRepeat(state) : model.stateAfterByteRepeat(state);
    } else {
      this.#length(model.MATCH_LENGTHS, positionContext, length);
      this.#distance(length, distance);
      this.state = model.stateAfterMatch(state);
    }
    model.promote(this.recent, Math.min(rank, model.RECENT_DISTANCES - 1), distance);
  }

  #length(base: number, positionContext: number, length: number): void {
    const excess = length - model.MIN_MATCH;
    let band = 0;
    if (this.#flag(base + model.IS_BEYOND_LOW, excess >= model.BAND_WIDTH)) {
      band = this.#flag(base + model.IS_BEYOND_MIDDLE, excess >= 2 * model.BAND_WIDTH) ? 2 : 1;
    }
    const tree = base + model.lengthTree(band, positionContext);
    this.bits.tree(this.probabilities, tree, model.lengthBits(band), excess - band * model.BAND_WIDTH);
  }

  #distance(length: number, distance: number): void {
    const { bits, probabilities } = this;
    const slot = model.slotOf(distance);
    bits.tree(probabilities, model.slotTree(model.slotContext(length)), model.SLOT_BITS, slot);
    if (slot < model.FIRST_WIDE_SLOT) return;
    const lowBits = model.lowBitsInSlot(slot);
    if (slot < model.FIRST_FAR_SLOT) {
      bits.tree(probabilities, model.nearTree(slot), lowBits, model.reversed(distance, lowBits));
    } else {
      bits.evenBits(lowBits - model.ALIGN_BITS, distance >> model.ALIGN_BITS);
      bits.tree(probabilities, model.ALIGNMENTS, model.ALIGN_BITS, model.reversed(distance, model.ALIGN_BITS));
    }
  }
}
