// Each function returns the next free byte.
import { copyBytes } from "../shared/copy";
import {
  FAR_MASK,
  FAR_MATCH,
  FIRST_RUN_BIAS,
  MIDDLE_DISTANCE,
  MIDDLE_MASK,
  MIDDLE_MATCH,
  NEAR_DISTANCE,
  RUN_MASK,
  SHORT_RUN,
} from "../shared/lzo";
import { write16, write32 } from "../shared/unaligned";
import { DATA, MATCHES } from "./layout";
import { DISTANCE, LENGTH, MATCH_SIZE, START } from "./search/matches";

const LONGEST_NEAR_MATCH: usize = 8;
const END_MARK: u32 = u32(FAR_MATCH) | 1;
const END_MARK_SIZE: usize = 3;

/** Writes each match with the literals before it, which start at `literalsStart`. */
export function putLzoMatches(output: usize, literalsStart: usize, matchesEnd: usize): usize {
  let to = output;
  let covered = literalsStart;
  for (let match = MATCHES; match < matchesEnd; match += MATCH_SIZE) {
    const start = load<usize>(match, START);
    const length = load<usize>(match, LENGTH);
    to = putMatch(putRun(to, covered, start - covered), length, load<usize>(match, DISTANCE));
    covered = start + length;
  }
  return to;
}

export function putLzoEnd(start: usize, literals: usize, count: usize): usize {
  const to = putRun(start, literals, count);
  write32(to, END_MARK);
  return to + END_MARK_SIZE;
}

/** A short run is counted in the match before it, if there is one. @inline */
function putRun(start: usize, literals: usize, count: usize): usize {
  let to = start;
  if (count > SHORT_RUN) to = putCode(to, 0, RUN_MASK, count - SHORT_RUN);
  else if (literals > DATA) store<u8>(to - 2, load<u8>(to - 2) | u8(count));
  else if (count > 0) store<u8>(to++, FIRST_RUN_BIAS + count);
  copyBytes(to, literals, count);
  return to + count;
}

/** @inline */
function putMatch(start: usize, length: usize, distance: usize): usize {
  let to = start;
  let operand = distance << 2;
  if (distance <= NEAR_DISTANCE && length <= LONGEST_NEAR_MATCH) {
    operand = (((distance - 1) >> 3) << 8) | ((length - 1) << 5) | (((distance - 1) & 7) << 2);
  } else if (distance <= MIDDLE_DISTANCE) {
    to = putCode(to, MIDDLE_MATCH, MIDDLE_MASK, length - 2);
    operand = (distance - 1) << 2;
  } else to = putCode(to, FAR_MATCH | (((distance - MIDDLE_DISTANCE) >> 11) & 8), FAR_MASK, length - 2);
  write16(to, u32(operand));
  return to + 2;
}

/** @inline */
function putCode(start: usize, code: usize, mask: usize, length: usize): usize {
  store<u8>(start, length <= mask ? code | length : code);
  let to = start + 1;
  for (let left = i32(length - mask); left > 0; left -= 255) store<u8>(to++, left > 255 ? 0 : left);
  return to;
}
