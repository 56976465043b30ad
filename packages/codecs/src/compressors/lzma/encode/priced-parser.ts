import * as model from "../model.ts";
import type { MatchFinder } from "./match-finder.ts";
import { LITERAL, type PacketEncoder, positionContextOf, rankOf } from "./packet-encoder.ts";
import { HORIZON, type Parser } from "./parser.ts";
import { Prices } from "./prices.ts";

const NODES = HORIZON + model.MAX_MATCH + 1;
const UNREACHED = 2 ** 30 - 1;
const COPIES_PER_REFRESH = 192;

/**
 * Finds the cheapest series of packets as a shortest path. Node n stands for the first n bytes of the plan, and keeps
 * the best known packet that ends there, with the state and the recent distances that this path would leave.
 */
export class PricedParser implements Parser {
  length = 0;
  distance = 0;

  readonly #finder: MatchFinder;
  readonly #packets: PacketEncoder;
  readonly #prices: Prices;
  readonly #niceLength: number;
  readonly #costs = new Int32Array(NODES);
  readonly #lengths = new Int32Array(NODES);
  readonly #distances = new Int32Array(NODES);
  readonly #states = new Uint8Array(NODES);
  readonly #recent = new Int32Array(NODES * model.RECENT_DISTANCES);
  readonly #repeatLengths = new Int32Array(model.RECENT_DISTANCES);
  /** The nodes of the chosen path that are still to come, the next one last. */
  readonly #path = new Int32Array(NODES);
  #pathLength = 0;
  #farthest = 0;
  #copiesUntilRefresh = 0;

  constructor(finder: MatchFinder, packets: PacketEncoder, niceLength: number) {
    this.#finder = finder;
    this.#packets = packets;
    this.#prices = new Prices(packets.probabilities, niceLength);
    this.#niceLength = niceLength;
  }

  choose(position: number): void {
    if (this.#pathLength === 0) {
      for (let node = this.#plan(position); node > 0; node -= this.#lengths[node])
        this.#path[this.#pathLength++] = node;
    }
    const node = this.#path[--this.#pathLength];
    this.length = this.#lengths[node];
    this.distance = this.#distances[node];
    if (this.length > 1) this.#copiesUntilRefresh--;
  }

  /** Searches on until all paths meet or a long match settles the matter, and returns the last node. */
  #plan(start: number): number {
    if (this.#copiesUntilRefresh <= 0) {
      this.#prices.refresh();
      this.#copiesUntilRefresh = COPIES_PER_REFRESH;
    }
    this.#farthest = 0;
    this.#states[0] = this.#packets.state;
    for (let rank = 0; rank < model.RECENT_DISTANCES; rank++) this.#recent[rank] = this.#packets.recent[rank];
    for (let node = 0; ; ) {
      const matchCount = this.#finder.find();
      const longest = this.#measure(node, start + node, matchCount);
      if (longest >= this.#niceLength) return this.#takeLongest(node, start + node, matchCount, longest);
      while (this.#farthest < node + longest) this.#costs[++this.#farthest] = UNREACHED;
      this.#offerByte(node, start + node);
      if (longest >= model.MIN_MATCH) this.#offerCopies(node, start + node, matchCount);
      if (++node === this.#farthest || node === HORIZON) return node;
      this.#arriveAt(node);
    }
  }

  /** Measures the repeats at a node, and returns the length of its longest packet of any kind. */
  #measure(node: number, position: number, matchCount: number): number {
    let longest = matchCount > 0 ? this.#finder.lengths[matchCount - 1] : 1;
    for (let rank = 0; rank < model.RECENT_DISTANCES; rank++) {
      const length = this.#finder.lengthAt(position, this.#recent[node * model.RECENT_DISTANCES + rank]);
      this.#repeatLengths[rank] = length;
      longest = Math.max(longest, length);
    }
    return longest;
  }

  #takeLongest(node: number, position: number, matchCount: number, longest: number): number {
    // A repeat is worth more than a byte or two of length.
    let rank = 0;
    while (rank < model.RECENT_DISTANCES && this.#repeatLengths[rank] < longest - 2) rank++;
    const repeats = rank < model.RECENT_DISTANCES;
    const length = repeats ? this.#repeatLengths[rank] : longest;
    const distance = repeats
      ? this.#recent[node * model.RECENT_DISTANCES + rank]
      : this.#finder.distances[matchCount - 1];
    this.#lengths[node + length] = length;
    this.#distances[node + length] = distance;
    this.#finder.skipTo(position + length, distance);
    return node + length;
  }

  #offer(node: number, length: number, distance: number, cost: number): void {
    const end = node + length;
    if (cost >= this.#costs[end]) return;
    this.#costs[end] = cost;
    this.#lengths[end] = length;
    this.#distances[end] = distance;
  }

  #offerByte(node: number, position: number): void {
    const prices = this.#prices;
    const state = this.#states[node];
    const context = model.flagContext(state, positionContextOf(position));
    const lastDistance = this.#recent[node * model.RECENT_DISTANCES];
    const literalCost = this.#costs[node] + prices.flag(model.IS_MATCH + context, 0);
    // Inside a good match the flag alone is often too dear.
    if (literalCost < this.#costs[node + 1]) {
      this.#offer(node, 1, LITERAL, literalCost + prices.literal(this.#finder.bytes, position, state, lastDistance));
    }
    if (this.#repeatLengths[0] === 0) return;
    const price =
      prices.flag(model.IS_MATCH + context, 1) +
      prices.flag(model.IS_REPEAT + state, 1) +
      prices.flag(model.IS_BEYOND_FIRST + state, 0) +
      prices.flag(model.IS_LONG_REPEAT + context, 0);
    this.#offer(node, 1, lastDistance, this.#costs[node] + price);
  }

  #offerCopies(node: number, position: number, matchCount: number): void {
    const prices = this.#prices;
    const state = this.#states[node];
    const positionContext = positionContextOf(position);
    const context = model.flagContext(state, positionContext);
    const copyCost = this.#costs[node] + prices.flag(model.IS_MATCH + context, 1);

    for (let rank = 0; rank < model.RECENT_DISTANCES; rank++) {
      if (this.#repeatLengths[rank] < model.MIN_MATCH) continue;
      const distance = this.#recent[node * model.RECENT_DISTANCES + rank];
      const cost = copyCost + prices.flag(model.IS_REPEAT + state, 1) + prices.rank(rank, state, context);
      for (let length = this.#repeatLengths[rank]; length >= model.MIN_MATCH; length--) {
        this.#offer(node, length, distance, cost + prices.repeatLength(length, positionContext));
      }
    }

    // A new distance does not pay where the last one serves.
    let length = Math.max(this.#repeatLengths[0] + 1, model.MIN_MATCH);
    const matchCost = copyCost + prices.flag(model.IS_REPEAT + state, 0);
    for (let match = 0; match < matchCount; match++) {
      const distance = this.#finder.distances[match];
      const slot = model.slotOf(distance);
      const cost = matchCost + prices.lowBits(distance, slot);
      for (; length <= this.#finder.lengths[match]; length++) {
        this.#offer(
          node,
          length,
          distance,
          cost + prices.slot(slot, length) + prices.matchLength(length, positionContext),
        );
      }
    }
  }

  /** No cheaper way to `node` can turn up now, so this works out what its best packet leaves behind. */
  #arriveAt(node: number): void {
    const recent = this.#recent;
    const length = this.#lengths[node];
    const distance = this.#distances[node];
    const state = this.#states[node - length];
    const from = (node - length) * model.RECENT_DISTANCES;
    const to = node * model.RECENT_DISTANCES;
    const rank = length === 1 ? 0 : rankOf(recent, from, distance);
    recent[to] = length === 1 ? recent[from] : distance;
    for (let i = 1; i < model.RECENT_DISTANCES; i++) recent[to + i] = recent[from + (i <= rank ? i - 1 : i)];
    if (distance === LITERAL) this.#states[node] = model.stateAfterLiteral(state);
    else if (length === 1) this.#states[node] = model.stateAfterByteRepeat(state);
    else if (rank < model.RECENT_DISTANCES) this.#states[node] = model.stateAfterRepeat(state);
    else this.#states[node] = model.stateAfterMatch(state);
  }
}
