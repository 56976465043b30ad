// Codes packets with the usual context bits, and holds all that they have taught the model.
import {
  ALIGN_BITS,
  ALIGNMENTS,
  BAND_BITS,
  BAND_WIDTH,
  END_MARKER,
  FIRST_FAR_SLOT,
  FIRST_STATE_AFTER_COPY,
  FIRST_WIDE_SLOT,
  flagContext,
  HIGH_BAND,
  HIGH_BAND_BITS,
  IS_BEYOND_FIRST,
  IS_BEYOND_LOW,
  IS_BEYOND_MIDDLE,
  IS_BEYOND_SECOND,
  IS_BEYOND_THIRD,
  IS_LONG_REPEAT,
  IS_MATCH,
  IS_REPEAT,
  LITERAL_TREE_SIZE,
  LOW_BANDS,
  lowBitsInSlot,
  MATCH_LENGTHS,
  MIDDLE_BANDS,
  MIN_MATCH,
  nearTree,
  REPEAT_LENGTHS,
  resetProbabilities,
  reversed,
  SLOT_BITS,
  slotContext,
  slotTree,
  stateAfterLiteral,
  stateAfterMatch,
  stateAfterRepeat,
} from "../shared/lzma";
import { freeMemory } from "../shared/memory";
import { highBit, lowBits, setWord, wordAt } from "../shared/numbers";
import { dataStart } from "./finder";
import { putByteLike, putEvenBits, putFlag, putTree } from "./range";

export const PREVIOUS_BYTE_BITS: u32 = 3;
export const POSITION_COUNT: u32 = 4;
/** Stands for the distance of a packet that has none. */
export const LITERAL: u32 = END_MARKER - 1;

export const RECENT_COUNT: u32 = 4;
export const RECENT: usize = memory.data(4 * RECENT_COUNT, 16);
export let state: u32 = 0;

export function resetModel(): void {
  resetProbabilities(PREVIOUS_BYTE_BITS);
  for (let rank: u32 = 0; rank < RECENT_COUNT; rank++) setWord(RECENT, rank, 0);
  state = 0;
}

/** The data starts at a multiple of POSITION_COUNT, and slides by such. @inline */
export function positionContextOf(at: usize): u32 {
  return u32(at) & (POSITION_COUNT - 1);
}

/** @inline */
export function literalTree(at: usize): usize {
  const previous = at > dataStart ? u32(load<u8>(at - 1)) : 0;
  return freeMemory() + LITERAL_TREE_SIZE * (previous >> (8 - PREVIOUS_BYTE_BITS));
}

/** Where `distance` is among the four at `recent`, or RECENT_COUNT if it is new. @inline */
export function rankOf(recent: usize, distance: u32): u32 {
  let rank: u32 = 0;
  while (rank < RECENT_COUNT && wordAt(recent, rank) !== distance) rank++;
  return rank;
}

/** Copies four recent distances with `distance` put first, in place of the one at `rank` or else the last. @inline */
export function promote(to: usize, from: usize, rank: u32, distance: u32): void {
  setWord(to, 3, wordAt(from, 3 - u32(rank >= 3)));
  setWord(to, 2, wordAt(from, 2 - u32(rank >= 2)));
  setWord(to, 1, wordAt(from, 1 - u32(rank >= 1)));
  setWord(to, 0, distance);
}

/** @inline */
export function slotOf(distance: u32): u32 {
  if (distance < FIRST_WIDE_SLOT) return distance;
  return (highBit(distance) << 1) | ((distance >> (highBit(distance) - 1)) & 1);
}

/** The kind of packet is chosen here, so that a plan stays valid when the state is reset in the middle of it. */
export function putPacket(at: usize, length: u32, distance: u32): void {
  const positionContext = positionContextOf(at);
  const isCopy = length > 1 || distance === wordAt(RECENT, 0);
  if (putFlag(IS_MATCH + flagContext(state, positionContext), isCopy)) putCopy(positionContext, length, distance);
  else putLiteral(at);
}

function putLiteral(at: usize): void {
  if (state < FIRST_STATE_AFTER_COPY) putTree(literalTree(at), 8, load<u8>(at));
  else putByteLike(literalTree(at), load<u8>(at - wordAt(RECENT, 0) - 1), load<u8>(at));
  state = stateAfterLiteral(state);
}

function putCopy(positionContext: u32, length: u32, distance: u32): void {
  const rank = rankOf(RECENT, distance);
  if (putFlag(IS_REPEAT + 2 * state, rank < RECENT_COUNT)) {
    if (!putFlag(IS_BEYOND_FIRST + 2 * state, rank > 0)) {
      putFlag(IS_LONG_REPEAT + flagContext(state, positionContext), length > 1);
    } else if (putFlag(IS_BEYOND_SECOND + 2 * state, rank > 1)) putFlag(IS_BEYOND_THIRD + 2 * state, rank > 2);
    if (length > 1) putLength(REPEAT_LENGTHS, positionContext, length);
    state = stateAfterRepeat(state, length === 1);
  } else {
    putLength(MATCH_LENGTHS, positionContext, length);
    putDistance(length, distance);
    state = stateAfterMatch(state);
  }
  promote(RECENT, RECENT, rank, distance);
}

function putLength(lengths: usize, positionContext: u32, length: u32): void {
  const excess = length - MIN_MATCH;
  const tree = lengths + 2 * BAND_WIDTH * positionContext;
  if (!putFlag(lengths + IS_BEYOND_LOW, excess >= BAND_WIDTH)) putTree(tree + LOW_BANDS, BAND_BITS, excess);
  else if (putFlag(lengths + IS_BEYOND_MIDDLE, excess >= 2 * BAND_WIDTH)) {
    putTree(lengths + HIGH_BAND, HIGH_BAND_BITS, excess - 2 * BAND_WIDTH);
  } else putTree(tree + MIDDLE_BANDS, BAND_BITS, excess - BAND_WIDTH);
}

function putDistance(length: u32, distance: u32): void {
  const slot = slotOf(distance);
  putTree(slotTree(slotContext(length)), SLOT_BITS, slot);
  if (slot < FIRST_WIDE_SLOT) return;
  const bits = lowBitsInSlot(slot);
  if (slot < FIRST_FAR_SLOT) putTree(nearTree(slot), bits, reversed(lowBits(distance, bits), bits));
  else {
    putEvenBits(bits - ALIGN_BITS, distance >> ALIGN_BITS);
    putTree(ALIGNMENTS, ALIGN_BITS, reversed(lowBits(distance, ALIGN_BITS), ALIGN_BITS));
  }
}
