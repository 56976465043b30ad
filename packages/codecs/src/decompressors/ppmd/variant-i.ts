import { EscapeEstimator, groupsOf, HIT_COLUMNS, HitEstimator } from "./estimators.ts";
import { LearningModel, MOST_SECOND_HAND } from "./learning-model.ts";
import { MAX_FREQUENCY, type ModelSettings } from "./model.ts";
import { ageAfterEscape, dropLastState, prune } from "./pruning.ts";

const ESCAPE_COLUMNS = 32;
const GROUPS = groupsOf(5);
/** A context with a list has two states or more, so the lowest groups need no row. */
const FIRST_ESCAPE_GROUP = 3;

const endOfGroup = (group: number): number => GROUPS.lastIndexOf(group) + 1;
const HIT_DIVISORS = Array.from({ length: 25 }, (_, row) => endOfGroup(row) + 1);
const ESCAPE_MEANS = Array.from({ length: 24 }, (_, row) => 2 * endOfGroup(row + FIRST_ESCAPE_GROUP) - 1);

/** PPMd variant I, revision 1, as in zip. When memory is full it starts over, or if `prunes`, cuts the tree back. */
export class Ppmd8Model extends LearningModel {
  readonly #prunes: boolean;

  constructor(settings: ModelSettings, prunes: boolean) {
    super(settings, {
      // Pruning never ends unless the root context alone leaves a quarter free.
      leastMemory: 4096,
      merging: { patience: 1 << 13, largestFirst: false, mostUnits: Infinity },
      hits: new HitEstimator(HIT_DIVISORS),
      escapes: new EscapeEstimator(ESCAPE_MEANS, ESCAPE_COLUMNS, 7),
      mostHits: 196,
      tieBonus: 1,
    });
    this.#prunes = prunes;
  }

  protected learn(): void {
    const unfinished = this.#extendTree();
    if (!unfinished) return;
    if (this.#prunes) this.#makeRoom(unfinished);
    else this.restart();
  }

  /** Returns 0, or when memory is full, the longest context that has not learnt the symbol. */
  #extendTree(): number {
    const { tree, context, found, longest } = this;
    const { arena } = tree;
    const frequency = tree.frequency(found);
    const suffixState = this.rewardSuffix();
    let next = tree.successor(found);
    if (this.shortfall === 0 && next) {
      next = this.buildSuccessors(context, found, suffixState, true);
      tree.setSuccessor(found, next);
      if (!next) return longest;
    } else {
      if (!arena.appendText(tree.symbol(found))) return longest;
      let successor = arena.textEnd;
      if (!next) next = this.#fallBack(suffixState);
      else if (next < arena.unitsStart) next = this.buildSuccessors(context, found, suffixState, false);
      if (!next) return longest;
      if (--this.shortfall === 0) {
        successor = next;
        if (longest !== context) arena.textEnd--;
      }
      const unfinished = this.addToEscapedContexts(frequency, successor);
      if (unfinished) return unfinished;
    }
    this.longest = next;
    return 0;
  }

  /** Nothing follows the found state, so the next context is that of its longest twin with a successor. */
  #fallBack(suffixState: number): number {
    const { tree, found } = this;
    const place = tree.arena.textEnd;
    let { context } = this;
    let state = found;
    for (let known = suffixState; !tree.successor(state); known = 0) {
      tree.setSuccessor(state, place);
      this.shortfall++;
      if (!tree.suffix(context)) return context;
      context = tree.suffix(context);
      state = known || tree.find(context, tree.symbol(found));
      if (!known) this.rewardSecondHand(context, state);
    }
    if (tree.successor(state) <= place) tree.setSuccessor(state, this.buildSuccessors(context, state, 0, false));
    if (this.shortfall === 1 && this.context === this.longest) {
      tree.setSuccessor(found, tree.successor(state));
      tree.arena.textEnd--;
    }
    return tree.successor(state);
  }

  #makeRoom(unfinished: number): void {
    const { tree } = this;
    const { arena } = tree;
    arena.clearText();
    let context = this.longest;
    for (; context !== unfinished; context = tree.suffix(context)) dropLastState(tree, context);
    for (; context !== this.context; context = tree.suffix(context)) ageAfterEscape(tree, context);
    if (arena.usedBytes < arena.size >>> 1) {
      this.restart();
      return;
    }
    while (tree.suffix(context)) context = tree.suffix(context);
    prune(tree, context, this.order);
    this.longest = context;
    this.shortfall = this.order;
  }

  protected hitCell(state: number): number {
    return GROUPS[this.tree.frequency(state) - 1] * HIT_COLUMNS + this.tree.flags(this.context);
  }

  protected escapeCell(ruledOut: number): number {
    const { tree, context } = this;
    const count = tree.count(context);
    return (
      (GROUPS[count + 1] - FIRST_ESCAPE_GROUP) * ESCAPE_COLUMNS +
      (tree.total(context) > 11 * count ? 1 : 0) +
      (2 * count < tree.count(tree.suffix(context)) + ruledOut ? 2 : 0) +
      tree.flags(context)
    );
  }

  protected survivorFrequency(frequency: number, escapeFrequency: number): number {
    return Math.min(Math.ceil((2 * frequency) / escapeFrequency), Math.floor(MAX_FREQUENCY / 3));
  }

  protected visit(context: number, symbol: number): number {
    const { tree } = this;
    const state = tree.find(context, symbol);
    const frequency = tree.frequency(state);
    if (tree.count(context) > 1) {
      if (frequency < MOST_SECOND_HAND) tree.reward(context, state, 1);
    } else if (frequency < 24 && tree.count(tree.suffix(context)) === 1) tree.setFrequency(state, frequency + 1);
    return state;
  }

  protected inheritedFrequency(weight: number, otherRivals: number): number {
    const rivals = otherRivals + 1;
    if (2 * weight <= rivals) return 5 * weight > rivals ? 2 : 1;
    return 1 + (((weight + 2 * rivals - 3) / rivals) | 0);
  }

  protected escapePenalty(context: number): number {
    return 3 * this.tree.count(context) <= this.tree.count(this.context) ? 1 : 0;
  }

  protected admit(context: number, weight: number, scale: number): number {
    let frequency = weight >= 4 * scale ? 3 : weight > scale ? 2 : 1;
    if (weight >= 6 * scale) frequency = weight > 15 * scale ? 7 : weight > 12 * scale ? 6 : weight > 9 * scale ? 5 : 4;
    this.tree.setTotal(context, this.tree.total(context) + Math.max(frequency, 4));
    return frequency;
  }
}
