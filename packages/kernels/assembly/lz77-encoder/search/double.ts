// In a large window the latest short match often hides an older, longer one, so a second table goes by eight bytes.
// The last offset is tried before both, as it is the cheapest to store.
import { read32, read64 } from "../../shared/unaligned";
import { LATEST, LATEST_LONG, MATCHES } from "../layout";
import {
  keyMixer,
  longSlotOf,
  matchEnd,
  matchStart,
  maxOffset,
  note,
  repeatsAt,
  SHORTEST_MATCH,
  slotOf,
  stepAfter,
} from "./matches";

const PATIENCE_BITS: usize = 8;

export function rememberDouble(from: usize, to: usize): void {
  for (let at = from; at < to; at++) remember(at, keyMixer());
}

/** @inline */
function remember(at: usize, mixer: u64): void {
  const bytes = read64(at);
  store<usize>(longSlotOf(bytes), at, LATEST_LONG);
  store<usize>(slotOf(bytes, mixer), at, LATEST);
}

export function searchDouble(from: usize, lastStart: usize, end: usize): usize {
  const mixer = keyMixer();
  let match = MATCHES;
  let covered = from;
  let offset: usize = 1;
  for (let at = from; at < lastStart; ) {
    const bytes = read64(at);
    const long = load<usize>(longSlotOf(bytes), LATEST_LONG);
    const short = load<usize>(slotOf(bytes, mixer), LATEST);
    remember(at, mixer);

    if (repeatsAt(at + 1, offset)) at++;
    else if (read64(long) === bytes && at - long <= maxOffset) offset = at - long;
    else if (read32(short) === u32(bytes) && at - short <= maxOffset) {
      // A long match one byte on is better than a short one here.
      const laterBytes = read64(at + 1);
      const later = load<usize>(longSlotOf(laterBytes), LATEST_LONG);
      store<usize>(longSlotOf(laterBytes), at + 1, LATEST_LONG);
      offset = read64(later) === laterBytes && at - later < maxOffset ? ++at - later : at - short;
    } else {
      at += stepAfter(at - covered, PATIENCE_BITS);
      continue;
    }

    const start = matchStart(at, offset, covered);
    covered = matchEnd(at + SHORTEST_MATCH, offset, end);
    match = note(match, start, covered, offset);
    if (covered < lastStart) {
      remember(at + 1, mixer);
      store<usize>(longSlotOf(read64(covered - 2)), covered - 2, LATEST_LONG);
      store<usize>(slotOf(read64(covered - 1), mixer), covered - 1, LATEST);
    }
    at = covered;
  }
  return match;
}
