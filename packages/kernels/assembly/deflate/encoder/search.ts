// Finds a match at one position, and then better ones that start there or just after.
import { read32 } from "../../shared/unaligned";
import { LONGEST_MATCH, SHORTEST_MATCH, WINDOW_SIZE } from "../rfc1951";
import { job } from "./job";
import { GRAM, linkAt, tripleLinkAt } from "./links";
import { isBetter } from "./tactics";

/** Further back, the distance of three bytes takes as many bits as they do. */
const FARTHEST_TRIPLE: u32 = 8 * 1024;

@unmanaged
class Match {
  start!: u32;
  end!: u32;
  distance!: u32;
}

/** The best so far. */
export const match = changetype<Match>(memory.data(offsetof<Match>()));

/**
 * The distance of the nearest match at `at`, or zero. A link that leads nowhere still points into memory, so its bytes
 * are compared regardless: one branch, which on most data goes the same way for long. @inline
 */
export function nearestDistance(at: u32, withTriples: bool): u32 {
  const word = read32(at);
  const link = linkAt(at);
  if (((read32(at - link) ^ word) | u32(link > WINDOW_SIZE)) === 0) return link;
  if (!withTriples) return 0;
  const triple = tripleLinkAt(at);
  return (((read32(at - triple) ^ word) << 8) | u32(triple > FARTHEST_TRIPLE)) === 0 ? triple : 0;
}

/** @inline */
export function startMatch(at: u32, distance: u32): void {
  match.start = at;
  match.end = endOfMatch(at, distance);
  match.distance = distance;
}

/**
 * Follows at most `depth` links in search of better matches that start before `limit`.
 *
 * A better match has the gram after this one's start, and also the gram that ends one byte past its end. So it lies
 * on both their chains, and the sparser will do. That skips most of the candidates that could never win. @inline
 */
export function improveMatch(depth: u32, limit: u32): void {
  let steps = depth;
  while (steps > 0 && match.start < limit && match.end < min(match.start + LONGEST_MATCH, job.end)) {
    const head = match.start + 1;
    const tail = max(match.end - (GRAM - 1), head);
    const chain = select(tail, head, linkAt(tail) >= linkAt(head));
    const reach = min(WINDOW_SIZE, head - job.history);
    const headWord = read32(head);
    const tailWord = read32(tail);
    for (let distance = linkAt(chain); ; distance += linkAt(chain - distance)) {
      if (distance > reach || steps === 0) return;
      steps--;
      const differs = (read32(head - distance) ^ headWord) | (read32(tail - distance) ^ tailWord);
      if (differs === 0 && takeIfBetter(head, distance)) break;
    }
  }
}

/** @inline */
function takeIfBetter(head: u32, distance: u32): bool {
  const start = head - u32(matchesBefore(head, distance));
  const end = endOfMatch(start, distance);
  if (!isBetter(end - match.end, start - match.start, distance, match.distance)) return false;
  match.start = start;
  match.end = end;
  match.distance = distance;
  return true;
}

/** Whether the byte before `at` belongs to the match too. @inline */
export function matchesBefore(at: u32, distance: u32): bool {
  return (u32(load<u8>(at - 1) === load<u8>(at - 1 - distance)) & u32(at - distance > job.history)) !== 0;
}

/** Compares a vector at a time, so it reads up to 16 bytes past the input. @inline */
function endOfMatch(start: u32, distance: u32): u32 {
  const limit = min(start + LONGEST_MATCH, job.end);
  let at = start + SHORTEST_MATCH;
  let equal: u32;
  do {
    equal = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - distance))));
    at += 16;
  } while (equal === 16 && at < limit);
  return min(at - 16 + equal, limit);
}
