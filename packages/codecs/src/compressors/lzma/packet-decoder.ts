import type { Dictionary } from "./dictionary.ts";
import * as model from "./model.ts";
import type { ContextBits } from "./properties.ts";
import type { RangeDecoder } from "./range-decoder.ts";

export type Stop = "paused" | "end marker" | "bad distance";

/** Decodes packets into a dictionary, and holds all that they have taught the model. */
export class PacketDecoder {
  /** What is left of a match that the end of a piece cut off. */
  unfinished = 0;

  readonly #bits: RangeDecoder;
  readonly #dictionary: Dictionary;
  readonly #probabilities: Uint16Array;
  readonly #recent = new Int32Array(model.RECENT_DISTANCES);
  readonly #previousByteBits: number;
  readonly #literalPositionMask: number;
  readonly #positionMask: number;
  #state = 0;

  constructor(contextBits: ContextBits, bits: RangeDecoder, dictionary: Dictionary) {
    this.#bits = bits;
    this.#dictionary = dictionary;
    this.#probabilities = new Uint16Array(model.probabilityCount(contextBits)).fill(model.CERTAIN / 2);
    this.#previousByteBits = contextBits.previousByte;
    this.#literalPositionMask = (1 << contextBits.literalPosition) - 1;
    this.#positionMask = (1 << contextBits.position) - 1;
  }

  /** Decodes until the dictionary is at `end`. No packet is begun once the input is past `lastStart`. */
  decode(end: number, lastStart: number): Stop {
    const bits = this.#bits;
    const dictionary = this.#dictionary;
    const probabilities = this.#probabilities;
    if (this.unfinished > 0) this.#copy(this.unfinished, end);
    while (dictionary.position < end && bits.position <= lastStart) {
      const positionContext = dictionary.position & this.#positionMask;
      if (bits.bit(probabilities, model.IS_MATCH + model.flagContext(this.#state, positionContext)) === 0) {
        this.#literal();
        continue;
      }
      const length = this.#matchOrRepeat(positionContext);
      if (!dictionary.reaches(this.#recent[0])) return this.#stopAtDistance();
      this.#copy(length, end);
    }
    return "paused";
  }

  /** Decodes one packet without any output, and tells whether it was the end marker. */
  readEndMarker(): boolean {
    const positionContext = this.#dictionary.position & this.#positionMask;
    if (!this.#bits.bit(this.#probabilities, model.IS_MATCH + model.flagContext(this.#state, positionContext))) {
      return false;
    }
    this.#matchOrRepeat(positionContext);
    return this.#stopAtDistance() === "end marker";
  }

  #stopAtDistance(): Stop {
    return this.#recent[0] === model.END_MARKER ? "end marker" : "bad distance";
  }

  #copy(length: number, end: number): void {
    const fitting = Math.min(length, end - this.#dictionary.position);
    this.#dictionary.copy(this.#recent[0], fitting);
    this.unfinished = length - fitting;
  }

  #literal(): void {
    const dictionary = this.#dictionary;
    const context =
      ((dictionary.position & this.#literalPositionMask) << this.#previousByteBits) +
      (dictionary.lastByte() >> (8 - this.#previousByteBits));
    const tree = model.LITERALS + context * model.LITERAL_TREE_SIZE;
    dictionary.put(
      this.#state < model.FIRST_STATE_AFTER_COPY
        ? this.#bits.tree(this.#probabilities, tree, 8)
        : this.#bits.byteLike(this.#probabilities, tree, dictionary.byteAt(this.#recent[0])),
    );
    this.#state = model.stateAfterLiteral(this.#state);
  }

  /** Returns the length, and leaves the distance first among the recent ones. */
  #matchOrRepeat(positionContext: number): number {
    if (this.#bits.bit(this.#probabilities, model.IS_REPEAT + this.#state)) return this.#repeat(positionContext);
    const length = this.#length(model.MATCH_LENGTHS, positionContext);
    model.promote(this.#recent, model.RECENT_DISTANCES - 1, this.#distance(length));
    this.#state = model.stateAfterMatch(this.#state);
    return length;
  }

  #repeat(positionContext: number): number {
    const bits = this.#bits;
    const probabilities = this.#probabilities;
    const state = this.#state;
    if (bits.bit(probabilities, model.IS_BEYOND_FIRST + state)) {
      const rank = bits.bit(probabilities, model.IS_BEYOND_SECOND + state)
        ? 2 + bits.bit(probabilities, model.IS_BEYOND_THIRD + state)
        : 1;
      model.promote(this.#recent, rank, this.#recent[rank]);
    } else if (!bits.bit(probabilities, model.IS_LONG_REPEAT + model.flagContext(state, positionContext))) {
      this.#state = model.stateAfterByteRepeat(state);
      return 1;
    }
    this.#state = model.stateAfterRepeat(state);
    return this.#length(model.REPEAT_LENGTHS, positionContext);
  }

  #length(base: number, positionContext: number): number {
    const bits = this.#bits;
    const probabilities = this.#probabilities;
    let band = 0;
    if (bits.bit(probabilities, base + model.IS_BEYOND_LOW)) {
      band = 1 + bits.bit(probabilities, base + model.IS_BEYOND_MIDDLE);
    }
    const tree = base + model.lengthTree(band, positionContext);
    return model.MIN_MATCH + band * model.BAND_WIDTH + bits.tree(probabilities, tree, model.lengthBits(band));
  }

  #distance(length: number): number {
    const bits = this.#bits;
    const probabilities = this.#probabilities;
    const slot = bits.tree(probabilities, model.slotTree(model.slotContext(length)), model.SLOT_BITS);
    if (slot < model.FIRST_WIDE_SLOT) return slot;
    const first = model.firstInSlot(slot);
    const lowBits = model.lowBitsInSlot(slot);
    if (slot < model.FIRST_FAR_SLOT) {
      return first | model.reversed(bits.tree(probabilities, model.nearTree(slot), lowBits), lowBits);
    }
    const middle = bits.evenBits(lowBits - model.ALIGN_BITS) << model.ALIGN_BITS;
    return (
      first | middle | model.reversed(bits.tree(probabilities, model.ALIGNMENTS, model.ALIGN_BITS), model.ALIGN_BITS)
    );
  }
}
