// Cuts a strip into literals and matches.
import { LONGEST_MATCH } from "../rfc1951";
import { job } from "./job";
import { GRAM, linkTriples, linkUpTo } from "./links";
import { improveMatch, match, matchesBefore, nearestDistance, startMatch } from "./search";
import { count, countLiterals, putLiterals, putMatch, SEQUENCE_SIZE } from "./sequences";
import { beatsLiterals, tactics } from "./tactics";

/** Adds the sequences up to `stripEnd`, or as far past it as the last match goes. */
export function parseStrip(stripEnd: u32): void {
  // The search reads a gram after a match's start, and that must be input.
  const limit = min(stripEnd, job.end - GRAM);
  linkUpTo(min(stripEnd + LONGEST_MATCH, job.end));
  if (tactics.withTriples) linkTriples(job.parsed, limit);
  let at = addMatches(limit, tactics.depth, tactics.withTriples);
  if (stripEnd === job.end) {
    countLiterals(at, stripEnd);
    at = stripEnd;
  }
  putLiterals(job.nextSequence, at - job.parsed);
  job.nextSequence += SEQUENCE_SIZE;
  job.parsed = at;
}

/** Returns the end of the literals that follow the last match. */
function addMatches(limit: u32, depth: u32, withTriples: bool): u32 {
  let at = job.parsed;
  while (at < limit) {
    const distance = nearestDistance(at, withTriples);
    if (distance === 0) {
      count(load<u8>(at++), 1);
      continue;
    }
    startMatch(at, distance);
    improveMatch(depth, limit);
    const length = match.end - match.start;
    if (beatsLiterals(length, match.distance)) {
      countLiterals(at, match.start);
      addMatch();
      at = match.end;
    } else {
      // The very next positions would only find the same match again.
      const next = match.start + 1 + (length >> 2);
      countLiterals(at, next);
      at = next;
    }
  }
  return at;
}

/** A match may have been missed at its true start, by a collision of hashes. It takes those literals back. @inline */
function addMatch(): void {
  const earliest = max(job.parsed, match.end - LONGEST_MATCH);
  let start = match.start;
  while ((u32(start > earliest) & u32(matchesBefore(start, match.distance))) !== 0) count(load<u8>(--start), -1);
  putMatch(job.nextSequence, start - job.parsed, match.end - start, match.distance);
  job.nextSequence += SEQUENCE_SIZE;
  job.parsed = match.end;
}
