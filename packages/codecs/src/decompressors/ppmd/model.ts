import { ArchiveError, checkLimit, type Limits } from "@raft-archive/core";
import { Arena, type MergePolicy } from "./arena.ts";
import { type EscapeEstimator, HIT_COLUMNS, type HitEstimator } from "./estimators.ts";
import type { RangeDecoder } from "./range-decoders.ts";
import { FREQUENCY, RESCALED, STATE_SIZE, SYMBOL, Tree, unitsForStates } from "./tree.ts";

/** What `decodeSymbol` returns for the end marker, which is an escape from the root context. */
export const END_OF_DATA = -1;
export const MAX_FREQUENCY = 124;
export const MAX_ORDER = 64;

const MAX_MEMORY = 2 ** 32 - 37;
const FREQUENCY_STEP = 4;
const NO_CELL = -1;
const LAST_STAMP = 1 << 16;

export interface ModelSettings {
  /** How many earlier symbols a context may hold. */
  order: number;
  /** In bytes. */
  memorySize: number;
  limits: Limits;
}

/** The constants in which the variants differ. */
export interface Tuning {
  leastMemory: number;
  merging: MergePolicy;
  hits: HitEstimator;
  escapes: EscapeEstimator;
  /** How high the frequency of a context's only state can climb. */
  mostHits: number;
  /** 1 if a first symbol with just half of its context's total counts as well predicted, else 0. */
  tieBonus: number;
}

/**
 * Prediction by partial matching: a symbol is sought in the longest context, and after each escape in a shorter one,
 * without the symbols already ruled out. How the tree then learns from it is up to the variant.
 */
export abstract class Model {
  protected readonly tree: Tree;
  protected readonly order: number;
  protected readonly hits: HitEstimator;
  /** The context in which the search for this symbol began. */
  protected longest = 0;
  /** The context that is being tried, and in the end the one that had the symbol. */
  protected context = 0;
  /** The state of the symbol last decoded. */
  protected found = 0;
  /** How far `context` falls short of the model's order. */
  protected shortfall = 0;

  readonly #escapes: EscapeEstimator;
  readonly #mostHits: number;
  readonly #tieBonus: number;
  /** A symbol is ruled out while its stamp is the current one, which saves clearing them all. */
  readonly #ruledOut = new Int32Array(256);
  #stamp = 0;
  /** 1 if the last symbol was well predicted, else 0. */
  #wasPredicted = 0;
  /** Negative until enough symbols have been well predicted since the last escape. */
  #streak = 0;
  #ended = false;

  constructor({ order, memorySize, limits }: ModelSettings, tuning: Tuning) {
    if (!(order >= 2 && order <= MAX_ORDER && memorySize >= tuning.leastMemory && memorySize <= MAX_MEMORY)) {
      throw new ArchiveError("corrupt", `invalid PPMd settings: order ${order} with ${memorySize} bytes of memory`);
    }
    checkLimit(limits, "decoderMemory", memorySize);
    this.tree = new Tree(new Arena(memorySize, tuning.merging));
    this.order = order;
    this.hits = tuning.hits;
    this.#escapes = tuning.escapes;
    this.#mostHits = tuning.mostHits;
    this.#tieBonus = tuning.tieBonus;
    this.restart();
  }

  /** The next byte, or `END_OF_DATA`, after which the model has no more to give. */
  decodeSymbol(decoder: RangeDecoder): number {
    if (this.#ended) return END_OF_DATA;
    const { tree } = this;
    const hit = tree.count(this.context) === 1 ? this.#tryOnlyState(decoder) : this.#tryList(decoder);
    if (!hit && !this.#tryShorterContexts(decoder)) {
      this.#ended = true;
      return END_OF_DATA;
    }
    const symbol = tree.symbol(this.found);
    const successor = tree.successor(this.found);
    if (this.shortfall === 0 && successor >= tree.arena.unitsStart) this.longest = successor;
    else this.learn();
    this.context = this.longest;
    return symbol;
  }

  /** Extends the tree by the found symbol, and sets `longest` to the context for the next. */
  protected abstract learn(): void;
  /** The variant's share of the hit estimator's cell for the current context, whose only state is `state`. */
  protected abstract hitCell(state: number): number;
  /** The escape estimator's cell for the current context, when `ruledOut` of its symbols cannot come. */
  protected abstract escapeCell(ruledOut: number): number;
  /** The frequency for the one state that outlives a rescaling. */
  protected abstract survivorFrequency(frequency: number, escapeFrequency: number): number;

  protected restart(): void {
    this.context = this.longest = this.tree.plant();
    this.found = this.tree.list(this.context);
    this.shortfall = this.order;
    this.#wasPredicted = 0;
    this.#breakStreak();
    this.hits.reset();
    this.#escapes.reset();
  }

  #breakStreak(): void {
    this.#streak = -Math.min(this.order, 12) - 1;
  }

  #tryOnlyState(decoder: RangeDecoder): boolean {
    const { tree, context } = this;
    const state = tree.onlyState(context);
    const suffixCount = tree.count(tree.suffix(context));
    const variety = suffixCount <= 2 ? 2 * (suffixCount - 1) : suffixCount <= 11 ? 4 : 6;
    const cell = this.hitCell(state) + variety + this.#wasPredicted + (this.#streak < 0 ? HIT_COLUMNS / 2 : 0);
    if (!this.hits.decode(decoder, cell)) {
      this.#wasPredicted = 0;
      return false;
    }
    const frequency = tree.frequency(state);
    if (frequency < this.#mostHits) tree.setFrequency(state, frequency + 1);
    this.found = state;
    this.#wasPredicted = 1;
    this.#streak = (this.#streak + 1) | 0;
    return true;
  }

  #tryList(decoder: RangeDecoder): boolean {
    const { tree, context } = this;
    const total = tree.total(context);
    const slot = decoder.findSlot(total);
    const first = tree.list(context);
    const end = tree.listEnd(context);
    let start = 0;
    this.#wasPredicted = 0;
    for (let state = first; state < end; state += STATE_SIZE) {
      const frequency = tree.frequency(state);
      if (slot >= start + frequency) {
        start += frequency;
        continue;
      }
      decoder.take(start, frequency);
      tree.reward(context, state, FREQUENCY_STEP);
      this.found = state;
      if (state === first) {
        this.#wasPredicted = 2 * frequency + this.#tieBonus > total ? 1 : 0;
        this.#streak = (this.#streak + this.#wasPredicted) | 0;
      } else if (frequency + FREQUENCY_STEP > tree.frequency(state - STATE_SIZE)) {
        this.found -= STATE_SIZE;
        tree.swapStates(state, this.found);
      } else return true;
      if (frequency + FREQUENCY_STEP > MAX_FREQUENCY) this.#rescale();
      return true;
    }
    decoder.takeRest(start);
    return false;
  }

  /** False if even the root context is escaped from. */
  #tryShorterContexts(decoder: RangeDecoder): boolean {
    const { tree } = this;
    if (++this.#stamp === LAST_STAMP) {
      this.#ruledOut.fill(0);
      this.#stamp = 1;
    }
    for (;;) {
      const ruledOut = this.#ruleOut(this.context);
      while (tree.count(this.context) === ruledOut) {
        if (!tree.suffix(this.context)) return false;
        this.context = tree.suffix(this.context);
        this.shortfall++;
      }
      if (this.#tryRemainingStates(decoder, ruledOut)) return true;
    }
  }

  /** Rules out the symbols of a context, and returns how many it has. */
  #ruleOut(context: number): number {
    const { tree } = this;
    const stamps = this.#ruledOut;
    const stamp = this.#stamp;
    const count = tree.count(context);
    const first = count === 1 ? tree.onlyState(context) : tree.list(context);
    for (let i = 0; i < count; i++) stamps[tree.symbol(first + i * STATE_SIZE)] = stamp;
    return count;
  }

  #tryRemainingStates(decoder: RangeDecoder, ruledOut: number): boolean {
    const { tree, context } = this;
    const stamps = this.#ruledOut;
    const stamp = this.#stamp;
    const { bytes } = tree.arena;
    const first = tree.list(context);
    let remaining = 0;
    for (let state = first, end = tree.listEnd(context); state < end; state += STATE_SIZE) {
      remaining += liveFrequency(bytes, state, stamps, stamp);
    }
    const cell = tree.count(context) === 256 ? NO_CELL : this.escapeCell(ruledOut);
    const total = remaining + (cell === NO_CELL ? 1 : this.#escapes.estimate(cell));
    const slot = decoder.findSlot(total);
    if (slot >= remaining) {
      decoder.takeRest(remaining);
      if (cell !== NO_CELL) this.#escapes.noteEscape(cell, total);
      return false;
    }
    let state = first - STATE_SIZE;
    let end = 0;
    while (end <= slot) {
      state += STATE_SIZE;
      end += liveFrequency(bytes, state, stamps, stamp);
    }
    const frequency = tree.frequency(state);
    decoder.take(end - frequency, frequency);
    if (cell !== NO_CELL) this.#escapes.noteSymbol(cell);
    this.found = state;
    tree.reward(context, state, FREQUENCY_STEP);
    if (frequency + FREQUENCY_STEP > MAX_FREQUENCY) this.#rescale();
    this.#breakStreak();
    return true;
  }

  /** Halves the current context's frequencies and sorts them. At full order, states that reach zero are dropped. */
  #rescale(): void {
    const { tree, context } = this;
    const first = tree.list(context);
    const count = tree.count(context);
    const rounding = this.shortfall === 0 ? 0 : 1;
    for (let state = this.found; state > first; state -= STATE_SIZE) tree.swapStates(state, state - STATE_SIZE);
    tree.reward(context, first, FREQUENCY_STEP);
    let escapeFrequency = tree.total(context);
    let sum = 0;
    let kept = 0;
    for (let state = first, end = tree.listEnd(context); state < end; state += STATE_SIZE) {
      const halved = (tree.frequency(state) + rounding) >> 1;
      escapeFrequency -= tree.frequency(state);
      tree.setFrequency(state, halved);
      sum += halved;
      if (halved > 0) kept++;
      else escapeFrequency++;
      for (let at = state; at > first && halved > tree.frequency(at - STATE_SIZE); at -= STATE_SIZE) {
        tree.swapStates(at, at - STATE_SIZE);
      }
    }
    if (kept === 1) {
      const list = tree.collapse(context, this.survivorFrequency(tree.frequency(first), escapeFrequency));
      tree.arena.free(list, unitsForStates(count));
      this.found = tree.onlyState(context);
      return;
    }
    if (kept < count) tree.truncate(context, kept);
    tree.setTotal(context, sum + escapeFrequency - (escapeFrequency >> 1));
    tree.setFlags(context, tree.flags(context) | RESCALED);
    this.found = tree.list(context);
  }
}

/** A state's frequency, or 0 if its symbol is ruled out. A mask does it, as a branch here cannot be predicted. */
function liveFrequency(bytes: Uint8Array, state: number, stamps: Int32Array, stamp: number): number {
  return bytes[state + FREQUENCY] & ((stamps[bytes[state + SYMBOL]] - stamp) >> 31);
}
