import { EscapeEstimator, groupsOf, HIT_COLUMNS, HitEstimator } from "./estimators.ts";
import { LearningModel } from "./learning-model.ts";
import type { ModelSettings } from "./model.ts";
import { highFlagOf } from "./tree.ts";

const MOST_HITS = 128;
const ESCAPE_COLUMNS = 16;
const GROUPS = groupsOf(3);
const HIT_DIVISORS = Array.from({ length: MOST_HITS }, (_, row) => row + 2);
const ESCAPE_MEANS = Array.from({ length: 25 }, (_, row) => 5 * row + 10);

/** PPMd variant H, as in 7z and RAR. It starts over when memory is full, and may outlive a range decoder. */
export class Ppmd7Model extends LearningModel {
  constructor(settings: ModelSettings) {
    super(settings, {
      leastMemory: 2048,
      merging: { patience: 255, largestFirst: true, mostUnits: 0xffff },
      hits: new HitEstimator(HIT_DIVISORS),
      escapes: new EscapeEstimator(ESCAPE_MEANS, ESCAPE_COLUMNS, 4),
      mostHits: MOST_HITS,
      tieBonus: 0,
    });
  }

  protected learn(): void {
    const next = this.#extendTree();
    if (next) this.longest = next;
    else this.restart();
  }

  /** Returns the context for the next symbol, or 0 when memory is full. */
  #extendTree(): number {
    const { tree, context, found } = this;
    const { arena } = tree;
    const suffixState = this.rewardSuffix();
    if (this.shortfall === 0) {
      const next = this.buildSuccessors(context, found, suffixState, true);
      tree.setSuccessor(found, next);
      return next;
    }
    if (!arena.appendText(tree.symbol(found))) return 0;
    let successor = arena.textEnd;
    let next = tree.successor(found);
    if (next) {
      if (next < arena.unitsStart) next = this.buildSuccessors(context, found, suffixState, false);
      if (!next) return 0;
      if (--this.shortfall === 0) {
        successor = next;
        if (this.longest !== context) arena.textEnd--;
      }
    } else {
      tree.setSuccessor(found, successor);
      next = context;
    }
    return this.addToEscapedContexts(tree.frequency(found), successor) ? 0 : next;
  }

  protected hitCell(state: number): number {
    const { tree } = this;
    const row = tree.frequency(state) - 1;
    return row * HIT_COLUMNS + highFlagOf(tree.symbol(this.found)) + 2 * highFlagOf(tree.symbol(state));
  }

  protected escapeCell(ruledOut: number): number {
    const { tree, context } = this;
    const count = tree.count(context);
    const remaining = count - ruledOut;
    return (
      GROUPS[remaining - 1] * ESCAPE_COLUMNS +
      (remaining < tree.count(tree.suffix(context)) - count ? 1 : 0) +
      (tree.total(context) < 11 * count ? 2 : 0) +
      (ruledOut > remaining ? 4 : 0) +
      highFlagOf(tree.symbol(this.found))
    );
  }

  protected survivorFrequency(frequency: number, escapeFrequency: number): number {
    const halved = frequency - (frequency >> 1);
    return escapeFrequency >> 1 > 1 ? this.survivorFrequency(halved, escapeFrequency >> 1) : halved;
  }

  protected visit(context: number, symbol: number): number {
    return this.tree.find(context, symbol);
  }

  protected inheritedFrequency(weight: number, rivals: number): number {
    if (2 * weight <= rivals) return 5 * weight > rivals ? 2 : 1;
    return 1 + (((2 * weight + 3 * rivals - 1) / (2 * rivals)) | 0);
  }

  protected escapePenalty(context: number): number {
    const { tree } = this;
    const count = tree.count(context);
    const finderCount = tree.count(this.context);
    return (2 * count < finderCount ? 1 : 0) + (4 * count <= finderCount && tree.total(context) <= 8 * count ? 2 : 0);
  }

  protected admit(context: number, weight: number, scale: number): number {
    let frequency = weight >= 4 * scale ? 3 : weight > scale ? 2 : 1;
    if (weight >= 6 * scale)
      frequency = weight >= 15 * scale ? 7 : weight >= 12 * scale ? 6 : weight >= 9 * scale ? 5 : 4;
    this.tree.setTotal(context, this.tree.total(context) + Math.max(frequency, 3));
    return frequency;
  }
}
