// Each function returns the next free byte.
import { copyBytes } from "../shared/copy";
import { LONG_LENGTH, MIN_MATCH } from "../shared/lz4";
import { write16 } from "../shared/unaligned";
import { MATCHES } from "./layout";
import { DISTANCE, LENGTH, MATCH_SIZE, START } from "./search/matches";

/** Writes each match with the literals before it, which start at `literalsStart`. */
export function putLz4Matches(output: usize, literalsStart: usize, matchesEnd: usize): usize {
  let to = output;
  let covered = literalsStart;
  for (let match = MATCHES; match < matchesEnd; match += MATCH_SIZE) {
    const start = load<usize>(match, START);
    const matchCode = load<usize>(match, LENGTH) - MIN_MATCH;
    to = putLiterals(to, covered, start - covered, matchCode);
    write16(to, load<u32>(match, DISTANCE));
    to = putLongLength(to + 2, matchCode);
    covered = start + matchCode + MIN_MATCH;
  }
  return to;
}

export function putLz4End(to: usize, literals: usize, count: usize): usize {
  return putLiterals(to, literals, count, 0);
}

/** @inline */
function putLiterals(token: usize, literals: usize, count: usize, matchCode: usize): usize {
  store<u8>(token, (min(count, LONG_LENGTH) << 4) | min(matchCode, LONG_LENGTH));
  const to = putLongLength(token + 1, count);
  copyBytes(to, literals, count);
  return to + count;
}

/** @inline */
function putLongLength(start: usize, length: usize): usize {
  let to = start;
  for (let left = i32(length - LONG_LENGTH); left >= 0; left -= 255) store<u8>(to++, min(left, 255));
  return to;
}
