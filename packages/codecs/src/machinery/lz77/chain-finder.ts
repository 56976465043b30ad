import {
  BATCH_SIZE,
  type Effort,
  hashAt,
  MatchFinder,
  type MatchRules,
  matchEnd,
  matchStart,
  note,
  SHORTEST_MATCH,
  stepAfter,
  wordAt,
} from "./matches.ts";

const PATIENCE_BITS = 8;
// How many later starts are tried against a match.
const LOOKAHEAD = 2;

/**
 * Links each position to the one before it with the same hash, and weighs the places along that chain.
 * A match is worth the bits of the literals that it replaces, less those of its offset.
 */
export class ChainFinder extends MatchFinder {
  /** A ring, by position. */
  readonly #earlier: Int32Array;
  readonly #depth: number;
  /** A match this long ends the search. */
  readonly #longEnough: number;
  #linked = 0;
  #offsetBeforeLast = 1;
  // The result of #weigh.
  #bestEnd = 0;
  #bestOffset = 0;

  constructor(data: Uint8Array, rules: MatchRules, effort: Effort) {
    super(data, rules, effort);
    this.#earlier = new Int32Array(1 << (32 - Math.clz32(Math.min(rules.maxOffset, data.length))));
    this.#depth = effort.depth ?? 1;
    this.#longEnough = Math.min(64 + 4 * this.#depth, 1024);
  }

  protected override remember(end: number): void {
    const { view, latest, keyMask, hashShift } = this;
    const earlier = this.#earlier;
    const ringMask = earlier.length - 1;
    const from = this.#linked;
    this.#linked = Math.max(from, end);
    for (let at = from; at < end; at++) {
      const slot = hashAt(view, at, keyMask) >>> hashShift;
      earlier[at & ringMask] = latest[slot];
      latest[slot] = at;
    }
  }

  protected search(from: number, lastStart: number, end: number): number {
    const { view, matches } = this;
    let filled = 0;
    let covered = from;
    let misses = 0;
    for (let at = from; at <= lastStart && filled < BATCH_SIZE; ) {
      let worth = this.#weigh(at, end, 0);
      if (worth === 0) {
        at += stepAfter(misses++, PATIENCE_BITS);
        continue;
      }
      for (let next = at + 1; next <= Math.min(at + LOOKAHEAD, lastStart); next++) {
        if (this.#bestEnd - at >= this.#longEnough) break;
        const toBeat = worth + (this.rules.literalCost - 1) * (next - at);
        const nextWorth = this.#weigh(next, end, toBeat);
        if (nextWorth > toBeat) {
          worth = nextWorth;
          at = next;
        }
      }
      const offset = this.#bestOffset;
      const start = matchStart(view, at, offset, covered);
      covered = this.#bestEnd;
      filled = note(matches, filled, start, covered, offset);
      if (offset !== this.lastOffset) this.#offsetBeforeLast = this.lastOffset;
      this.lastOffset = offset;
      misses = 0;
      at = covered;
    }
    return filled;
  }

  /** Notes the best match at `at` if it is worth more than `toBeat`, and returns the higher of the two worths. */
  #weigh(at: number, end: number, toBeat: number): number {
    const { view } = this;
    const { maxOffset, literalCost, offsetCost, repeatsOffsets } = this.rules;
    const earlier = this.#earlier;
    const ringMask = earlier.length - 1;
    const word = wordAt(view, at);
    let best = toBeat;
    if (repeatsOffsets) {
      if (wordAt(view, at - this.lastOffset) === word) best = this.#offer(at, this.lastOffset, 0, end, best);
      if (wordAt(view, at - this.#offsetBeforeLast) === word)
        best = this.#offer(at, this.#offsetBeforeLast, 1, end, best);
    }
    this.remember(at + 1);
    let candidate = earlier[at & ringMask];
    for (let left = this.#depth; left > 0 && candidate > 0 && at - candidate <= maxOffset; left--) {
      const offset = at - candidate;
      const cost = offsetCost(offset);
      // Most candidates fail on the last bytes that they would need to win, so those are compared first.
      const needed = Math.max((((best + cost) / literalCost) | 0) + 1, SHORTEST_MATCH);
      if (at + needed > end || needed > this.#longEnough) break;
      if (wordAt(view, candidate + needed - 4) === wordAt(view, at + needed - 4) && wordAt(view, candidate) === word) {
        best = this.#offer(at, offset, cost, end, best);
      }
      candidate = earlier[candidate & ringMask];
    }
    return best;
  }

  #offer(at: number, offset: number, cost: number, end: number, toBeat: number): number {
    const stop = matchEnd(this.view, at + SHORTEST_MATCH, offset, end);
    const worth = this.rules.literalCost * (stop - at) - cost;
    if (worth <= toBeat) return toBeat;
    this.#bestEnd = stop;
    this.#bestOffset = offset;
    return worth;
  }
}
