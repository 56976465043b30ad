// Finds the cheapest series of packets as a shortest path. Node n stands for the first n bytes of the plan, and keeps
// the best known packet that ends there, with the state and the recent distances that this path would leave.
import {
  flagContext,
  IS_BEYOND_FIRST,
  IS_LONG_REPEAT,
  IS_MATCH,
  IS_REPEAT,
  MIN_MATCH,
  stateAfterLiteral,
  stateAfterMatch,
  stateAfterRepeat,
} from "../shared/lzma";
import { setWord, wordAt } from "../shared/numbers";
import { DISTANCES, find, LENGTHS, lengthAt, MAX_MATCH, niceLength, skipTo } from "./finder";
import { LITERAL, positionContextOf, promote, putPacket, RECENT, RECENT_COUNT, rankOf, slotOf, state } from "./packets";
import {
  flagPrice,
  lengthPrices,
  literalPrice,
  lowBitsPrice,
  MATCH_PRICES,
  REPEAT_PRICES,
  rankPrice,
  refreshPrices,
  slotPrice,
} from "./prices";

/** How many bytes one plan may weigh up. */
export const HORIZON: u32 = 2048;
const NODE_COUNT: u32 = HORIZON + MAX_MATCH + 1;
const UNREACHED: u32 = u32.MAX_VALUE;
const COPIES_PER_REFRESH: i32 = 192;

// Words by node. The first costs nothing.
const COSTS: usize = memory.data(4 * NODE_COUNT, 16);
const LAST_LENGTHS: usize = memory.data(4 * NODE_COUNT, 16);
const LAST_DISTANCES: usize = memory.data(4 * NODE_COUNT, 16);
const STATES: usize = memory.data(4 * NODE_COUNT, 16);
const RECENTS: usize = memory.data(4 * RECENT_COUNT * NODE_COUNT, 16);

const REPEATED_LENGTHS: usize = memory.data(4 * RECENT_COUNT, 4);
/** The nodes of the chosen path that are still to come, the next one last. */
const PATH: usize = memory.data(4 * NODE_COUNT, 4);
let pathLength: u32 = 0;
let copiesUntilRefresh: i32 = 0;

export function forgetPlan(): void {
  pathLength = 0;
  copiesUntilRefresh = 0;
}

/** Codes the packet at `at`, which is where the last one ended, and returns its length. */
export function putCheapest(at: usize): u32 {
  if (pathLength === 0) {
    for (let node = plan(at); node > 0; node -= wordAt(LAST_LENGTHS, node)) setWord(PATH, pathLength++, node);
  }
  const node = wordAt(PATH, --pathLength);
  const length = wordAt(LAST_LENGTHS, node);
  if (length > 1) copiesUntilRefresh--;
  putPacket(at, length, wordAt(LAST_DISTANCES, node));
  return length;
}

/** @inline */
function recentAt(node: u32): usize {
  return RECENTS + 4 * RECENT_COUNT * node;
}

/** Searches on until all paths meet or a long match settles the matter, and returns the last node. */
function plan(start: usize): u32 {
  if (copiesUntilRefresh <= 0) {
    refreshPrices();
    copiesUntilRefresh = COPIES_PER_REFRESH;
  }
  setWord(STATES, 0, state);
  promote(recentAt(0), RECENT, 0, wordAt(RECENT, 0));
  let node: u32 = 0;
  let farthest: u32 = 0;
  while (true) {
    const matchCount = find();
    const longest = measure(node, start + node, matchCount);
    if (longest >= niceLength) return takeLongest(node, start + node, matchCount, longest);
    while (farthest < node + longest) setWord(COSTS, ++farthest, UNREACHED);
    offerByte(node, start + node);
    if (longest >= MIN_MATCH) offerCopies(node, start + node, matchCount);
    if (++node === farthest || node === HORIZON) return node;
    arriveAt(node);
  }
}

/** Measures the repeats at a node, and returns the length of its longest packet of any kind. */
function measure(node: u32, at: usize, matchCount: u32): u32 {
  let longest = matchCount > 0 ? wordAt(LENGTHS, matchCount - 1) : 1;
  for (let rank: u32 = 0; rank < RECENT_COUNT; rank++) {
    const length = lengthAt(at, wordAt(recentAt(node), rank));
    setWord(REPEATED_LENGTHS, rank, length);
    longest = max(longest, length);
  }
  return longest;
}

function takeLongest(node: u32, at: usize, matchCount: u32, longest: u32): u32 {
  // A repeat is worth more than a byte or two of length.
  let rank: u32 = 0;
  while (rank < RECENT_COUNT && wordAt(REPEATED_LENGTHS, rank) < longest - 2) rank++;
  const length = rank < RECENT_COUNT ? wordAt(REPEATED_LENGTHS, rank) : longest;
  const distance = rank < RECENT_COUNT ? wordAt(recentAt(node), rank) : wordAt(DISTANCES, matchCount - 1);
  setWord(LAST_LENGTHS, node + length, length);
  setWord(LAST_DISTANCES, node + length, distance);
  skipTo(at + length, distance);
  return node + length;
}

/** @inline */
function offer(node: u32, length: u32, distance: u32, cost: u32): void {
  const end = node + length;
  if (cost >= wordAt(COSTS, end)) return;
  setWord(COSTS, end, cost);
  setWord(LAST_LENGTHS, end, length);
  setWord(LAST_DISTANCES, end, distance);
}

function offerByte(node: u32, at: usize): void {
  const before = wordAt(STATES, node);
  const context = flagContext(before, positionContextOf(at));
  const lastDistance = wordAt(recentAt(node), 0);
  const literalCost = wordAt(COSTS, node) + flagPrice(IS_MATCH + context, 0);
  // Inside a good match the flag alone is often too dear.
  if (literalCost < wordAt(COSTS, node + 1))
    offer(node, 1, LITERAL, literalCost + literalPrice(at, before, lastDistance));
  if (wordAt(REPEATED_LENGTHS, 0) === 0) return;
  const repeatCost = wordAt(COSTS, node) + flagPrice(IS_MATCH + context, 1) + flagPrice(IS_REPEAT + 2 * before, 1);
  const price = flagPrice(IS_BEYOND_FIRST + 2 * before, 0) + flagPrice(IS_LONG_REPEAT + context, 0);
  offer(node, 1, lastDistance, repeatCost + price);
}

function offerCopies(node: u32, at: usize, matchCount: u32): void {
  const before = wordAt(STATES, node);
  const positionContext = positionContextOf(at);
  const context = flagContext(before, positionContext);
  const copyCost = wordAt(COSTS, node) + flagPrice(IS_MATCH + context, 1);
  const prices = lengthPrices(REPEAT_PRICES, positionContext);
  for (let rank: u32 = 0; rank < RECENT_COUNT; rank++) {
    if (wordAt(REPEATED_LENGTHS, rank) < MIN_MATCH) continue;
    const distance = wordAt(recentAt(node), rank);
    const cost = copyCost + flagPrice(IS_REPEAT + 2 * before, 1) + rankPrice(rank, before, context);
    for (let length = wordAt(REPEATED_LENGTHS, rank); length >= MIN_MATCH; length--) {
      offer(node, length, distance, cost + wordAt(prices, length));
    }
  }
  offerMatches(node, matchCount, copyCost + flagPrice(IS_REPEAT + 2 * before, 0), positionContext);
}

function offerMatches(node: u32, matchCount: u32, matchCost: u32, positionContext: u32): void {
  const prices = lengthPrices(MATCH_PRICES, positionContext);
  // A new distance does not pay where the last one serves.
  let length = max(wordAt(REPEATED_LENGTHS, 0) + 1, MIN_MATCH);
  for (let match: u32 = 0; match < matchCount; match++) {
    const distance = wordAt(DISTANCES, match);
    const slot = slotOf(distance);
    const cost = matchCost + lowBitsPrice(distance, slot);
    for (const longest = wordAt(LENGTHS, match); length <= longest; length++) {
      offer(node, length, distance, cost + slotPrice(slot, length) + wordAt(prices, length));
    }
  }
}

/** No cheaper way to `node` can turn up now, so this works out what its best packet leaves behind. */
function arriveAt(node: u32): void {
  const length = wordAt(LAST_LENGTHS, node);
  const distance = wordAt(LAST_DISTANCES, node);
  const before = wordAt(STATES, node - length);
  const recent = recentAt(node - length);
  const rank: u32 = length === 1 ? 0 : rankOf(recent, distance);
  promote(recentAt(node), recent, rank, length === 1 ? wordAt(recent, 0) : distance);
  if (distance === LITERAL) setWord(STATES, node, stateAfterLiteral(before));
  else setWord(STATES, node, rank < RECENT_COUNT ? stateAfterRepeat(before, length === 1) : stateAfterMatch(before));
}
