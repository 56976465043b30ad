import { MAX_FREQUENCY, MAX_ORDER, Model } from "./model.ts";
import { damaged } from "./range-decoders.ts";
import { highFlagOf, STATE_SIZE, unitsForStates } from "./tree.ts";

/** A state is rewarded for a symbol found in a longer context only while its frequency is below this. */
export const MOST_SECOND_HAND: number = MAX_FREQUENCY - 9;

/** The steps of learning that both variants take. New states inherit their frequencies from shorter contexts. */
export abstract class LearningModel extends Model {
  /** States that wait for a context to follow them, longest context first. */
  readonly #waiting = new Uint32Array(MAX_ORDER + 1);

  /** Finds `symbol` in a context passed on the way to one that already has a successor for it. */
  protected abstract visit(context: number, symbol: number): number;
  /** The frequency for the state of a new context, from its weight and that of its rivals in the suffix. */
  protected abstract inheritedFrequency(weight: number, rivals: number): number;
  /** How much an escape from `context`, which has a list, adds to its total. */
  protected abstract escapePenalty(context: number): number;
  /** Chooses a frequency for a symbol that is new to `context`, and adds to the total accordingly. */
  protected abstract admit(context: number, weight: number, scale: number): number;

  /** Lets the next shorter context learn from a symbol that is still rare. Returns its state there, or 0. */
  protected rewardSuffix(): number {
    const { tree, found } = this;
    const suffix = tree.suffix(this.context);
    if (!suffix || tree.frequency(found) >= MAX_FREQUENCY / 4) return 0;
    let state = tree.find(suffix, tree.symbol(found));
    const hasPredecessor = tree.count(suffix) > 1 && state > tree.list(suffix);
    if (hasPredecessor && tree.frequency(state) >= tree.frequency(state - STATE_SIZE)) {
      tree.swapStates(state, state - STATE_SIZE);
      state -= STATE_SIZE;
    }
    this.rewardSecondHand(suffix, state);
    return state;
  }

  protected rewardSecondHand(context: number, state: number): void {
    const { tree } = this;
    const frequency = tree.frequency(state);
    if (tree.count(context) > 1) {
      if (frequency < MOST_SECOND_HAND) tree.reward(context, state, 2);
    } else if (frequency < 32) tree.setFrequency(state, frequency + 1);
  }

  /**
   * A context is built the second time that it occurs. This builds those that follow `state` and its twins in
   * shorter contexts, and returns the longest, or 0 when memory is full. `suffixState` is the first twin, if known.
   */
  protected buildSuccessors(context: number, state: number, suffixState: number, atFullOrder: boolean): number {
    const { tree } = this;
    const waiting = this.#waiting;
    const symbol = tree.symbol(state);
    const place = tree.successor(state);
    let count = 0;
    if (!atFullOrder) waiting[count++] = state;
    let base = context;
    for (let known = suffixState; tree.suffix(base); known = 0) {
      base = tree.suffix(base);
      const twin = known || this.visit(base, symbol);
      if (tree.successor(twin) !== place) {
        base = tree.successor(twin);
        break;
      }
      waiting[count++] = twin;
    }
    if (base < tree.arena.unitsStart) throw damaged();
    if (count === 0) return base;

    const next = tree.arena.bytes[place];
    const frequency = this.#frequencyAfter(base, next);
    const flags = 2 * highFlagOf(symbol) + highFlagOf(next);
    while (count > 0) {
      const built = tree.arena.allocateContext();
      if (!built) return 0;
      tree.initContext(built, base, flags);
      tree.setState(tree.onlyState(built), next, frequency, place + 1);
      tree.setSuccessor(waiting[--count], built);
      base = built;
    }
    return base;
  }

  /**
   * Adds the found symbol to the contexts that were escaped from. Returns the first that memory did not suffice for,
   * or 0 if all went well.
   */
  protected addToEscapedContexts(frequency: number, successor: number): number {
    const { tree, context: finder } = this;
    const symbol = tree.symbol(this.found);
    const rivals = tree.total(finder) - tree.count(finder) - (frequency - 1);
    for (let context = this.longest; context !== finder; context = tree.suffix(context)) {
      const count = tree.count(context);
      if (!(count === 1 ? this.#startList(context) : this.#lengthenList(context))) return context;
      const total = tree.total(context);
      const admitted = this.admit(context, 2 * frequency * (total + 6), rivals + total);
      tree.setState(tree.listEnd(context), symbol, admitted, successor);
      tree.setCount(context, count + 1);
      tree.setFlags(context, tree.flags(context) | highFlagOf(symbol));
    }
    return 0;
  }

  #frequencyAfter(suffix: number, symbol: number): number {
    const { tree } = this;
    const frequency = tree.frequency(tree.find(suffix, symbol));
    if (tree.count(suffix) === 1) return frequency;
    return this.inheritedFrequency(frequency - 1, tree.total(suffix) - tree.count(suffix) - (frequency - 1));
  }

  #startList(context: number): boolean {
    const { tree } = this;
    const list = tree.arena.allocate(1);
    if (!list) return false;
    tree.copyState(tree.onlyState(context), list);
    const hits = tree.frequency(list);
    const frequency = hits < MAX_FREQUENCY / 4 - 1 ? hits * 2 : MAX_FREQUENCY - 4;
    tree.setFrequency(list, frequency);
    tree.setList(context, list);
    tree.setTotal(context, frequency + this.hits.firstEscape + (tree.count(this.context) > 3 ? 1 : 0));
    return true;
  }

  #lengthenList(context: number): boolean {
    const { tree } = this;
    const count = tree.count(context);
    if (count % 2 === 0) {
      const list = tree.arena.grow(tree.list(context), unitsForStates(count));
      if (!list) return false;
      tree.setList(context, list);
    }
    tree.setTotal(context, tree.total(context) + this.escapePenalty(context));
    return true;
  }
}
