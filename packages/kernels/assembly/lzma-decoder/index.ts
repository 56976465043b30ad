// Decodes LZMA packets into a ring that the host lays out behind the probabilities. @fallback
import { fail } from "../shared/decoder";
import {
  END_MARKER,
  FIRST_STATE_AFTER_COPY,
  flagContext,
  IS_BEYOND_FIRST,
  IS_BEYOND_SECOND,
  IS_BEYOND_THIRD,
  IS_LONG_REPEAT,
  IS_MATCH,
  IS_REPEAT,
  LITERAL_TREE_SIZE,
  MATCH_LENGTHS,
  REPEAT_LENGTHS,
  resetProbabilities,
  stateAfterLiteral,
  stateAfterMatch,
  stateAfterRepeat,
} from "../shared/lzma";
import { freeMemory } from "../shared/memory";
import { byteAt, copy, lastByte, reaches } from "./dictionary";
import { readDistance, readLength } from "./numbers";
import { input, readByteLike, readFlag, readTree } from "./range";

export { reasonLength, reasonStart } from "../shared/decoder";
export { LITERAL_TREE_SIZE } from "../shared/lzma";
export { freeMemory } from "../shared/memory";
export { startRing, wrapRing } from "./dictionary";
export { isSettled, readFrom, startRange } from "./range";

/** No packet takes over 20 bytes, so one that starts within the input ends within this margin. The host clears it. */
export const INPUT_MARGIN: i32 = 32;
export const INPUT_SIZE: i32 = 128 * 1024;
export const INPUT: usize = memory.data(INPUT_SIZE + INPUT_MARGIN);

let previousByteBits: u32 = 0;
let literalPositionMask: u32 = 0;
let positionMask: u32 = 0;
let state: u32 = 0;
// The last four distances.
let first: u32 = 0;
let second: u32 = 0;
let third: u32 = 0;
let fourth: u32 = 0;
/** What is left of a match that the end of a call cut off. */
let unfinished: usize = 0;

/** The arguments are lc, lp and pb of the specification. */
export function resetModel(previousByte: u32, literalPosition: u32, position: u32): void {
  resetProbabilities(previousByte + literalPosition);
  previousByteBits = previousByte;
  literalPositionMask = (1 << literalPosition) - 1;
  positionMask = (1 << position) - 1;
  state = first = second = third = fourth = 0;
  unfinished = 0;
}

export function inputPosition(): usize {
  return input;
}

export function isWithinMatch(): bool {
  return unfinished > 0;
}

export function hasMetEndMarker(): bool {
  return first === END_MARKER;
}

/**
 * Decodes from `start` until `end` or an end marker, and returns where it stopped, or FAILED. No packet is begun once
 * the input is past `lastStart`. After a marker or a failure the model must be reset.
 */
export function decode(start: usize, end: usize, lastStart: usize): usize {
  let to = unfinished > 0 ? copyUpTo(start, end, unfinished) : start;
  while (to < end && input <= lastStart) {
    const positionContext = u32(to) & positionMask;
    if (!readFlag(IS_MATCH + flagContext(state, positionContext))) {
      store<u8>(to, readLiteral(to));
      to++;
      continue;
    }
    const length = readCopy(positionContext);
    if (!reaches(to, first)) return hasMetEndMarker() ? to : fail("a match lies outside the dictionary");
    to = copyUpTo(to, end, length);
  }
  return to;
}

/** Decodes one packet without any output, for a stream that has reached its size and may have a marker too. */
export function readLastPacket(to: usize): void {
  const positionContext = u32(to) & positionMask;
  if (readFlag(IS_MATCH + flagContext(state, positionContext))) readCopy(positionContext);
}

/** @inline */
function copyUpTo(to: usize, end: usize, length: usize): usize {
  const fitting = min(length, end - to);
  copy(to, first, fitting);
  unfinished = length - fitting;
  return to + fitting;
}

/** After a copy, the first distance is one that was found to be in reach. @inline */
function readLiteral(to: usize): u32 {
  const context = ((u32(to) & literalPositionMask) << previousByteBits) + (lastByte(to) >> (8 - previousByteBits));
  const tree = freeMemory() + LITERAL_TREE_SIZE * context;
  const followsCopy = state >= FIRST_STATE_AFTER_COPY;
  state = stateAfterLiteral(state);
  return followsCopy ? readByteLike(tree, byteAt(to, first)) : readTree(tree, 8);
}

/** Returns the length, and leaves the distance first among the recent ones. @inline */
function readCopy(positionContext: u32): u32 {
  const isRepeat = readFlag(IS_REPEAT + 2 * state);
  if (isRepeat) {
    const isOneByte = chooseRecent(positionContext);
    state = stateAfterRepeat(state, isOneByte);
    if (isOneByte) return 1;
  }
  const length = readLength(isRepeat ? REPEAT_LENGTHS : MATCH_LENGTHS, positionContext);
  if (isRepeat) return length;
  state = stateAfterMatch(state);
  fourth = third;
  third = second;
  second = first;
  first = readDistance(length);
  return length;
}

/** Moves the distance that a repeat names to the front. True for a repeat of just one byte. @inline */
function chooseRecent(positionContext: u32): bool {
  if (!readFlag(IS_BEYOND_FIRST + 2 * state)) return !readFlag(IS_LONG_REPEAT + flagContext(state, positionContext));
  let chosen = second;
  if (readFlag(IS_BEYOND_SECOND + 2 * state)) {
    chosen = third;
    if (readFlag(IS_BEYOND_THIRD + 2 * state)) {
      chosen = fourth;
      fourth = third;
    }
    third = second;
  }
  second = first;
  first = chosen;
  return false;
}
