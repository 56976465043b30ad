// Takes the packet that saves most by a rule of thumb, unless the next address has a better one.
import { MIN_MATCH } from "../shared/lzma";
import { wordAt } from "../shared/numbers";
import { DISTANCES, find, indexed, LENGTHS, lengthAt, niceLength, skipTo } from "./finder";
import { LITERAL, putPacket, RECENT, RECENT_COUNT } from "./packets";

// Rough costs in bits. A match also pays for each bit of its distance.
const LITERAL_COST: u32 = 5;
const REPEAT_COST: u32 = 6;
const MATCH_COST: u32 = 6;
/** What waiting for the next address's packet must gain at least. */
const PATIENCE: i32 = 2;

// The best packet at the last address that the finder passed, and the bits that it saves.
let bestLength: u32 = 0;
let bestDistance: u32 = 0;
let bestSaving: i32 = 0;

/** Codes the packet at `at`, which is where the last one ended, and returns its length. */
export function putLazily(at: usize): u32 {
  if (indexed === at) survey(at);
  let length = bestLength;
  let distance = bestDistance;
  if (length > 1 && length < niceLength) {
    const saving = bestSaving;
    survey(at + 1);
    if (bestSaving > saving + PATIENCE) {
      length = 1;
      distance = LITERAL;
    }
  }
  if (length > 1) skipTo(at + length, distance);
  putPacket(at, length, distance);
  return length;
}

function survey(at: usize): void {
  bestLength = 1;
  bestDistance = LITERAL;
  bestSaving = 0;
  for (let rank: u32 = 0; rank < RECENT_COUNT; rank++) {
    weigh(lengthAt(at, wordAt(RECENT, rank)), wordAt(RECENT, rank), REPEAT_COST + rank);
  }
  for (let left = find(); left > 0; left--) {
    const distance = wordAt(DISTANCES, left - 1);
    weigh(wordAt(LENGTHS, left - 1), distance, MATCH_COST + 32 - clz(distance));
  }
}

/** @inline */
function weigh(length: u32, distance: u32, cost: u32): void {
  const saving = i32(length * LITERAL_COST - cost);
  if (saving <= bestSaving || length < MIN_MATCH) return;
  bestLength = length;
  bestDistance = distance;
  bestSaving = saving;
}
