// Takes the first match that one look in one table gives.
import { read32, read64 } from "../../shared/unaligned";
import { LATEST, MATCHES } from "../layout";
import { keyMixer, matchEnd, matchStart, maxOffset, note, SHORTEST_MATCH, slotOf, stepAfter } from "./matches";

const PATIENCE_BITS: usize = 6;

export function rememberSingle(from: usize, to: usize): void {
  for (let at = from; at < to; at++) store<usize>(slotOf(read64(at), keyMixer()), at, LATEST);
}

export function searchSingle(from: usize, lastStart: usize, end: usize): usize {
  const mixer = keyMixer();
  let match = MATCHES;
  let covered = from;
  for (let at = from; at <= lastStart; ) {
    const bytes = read64(at);
    const slot = slotOf(bytes, mixer);
    const candidate = load<usize>(slot, LATEST);
    const offset = at - candidate;
    store<usize>(slot, at, LATEST);
    if (read32(candidate) !== u32(bytes) || offset > maxOffset) {
      at += stepAfter(at - covered, PATIENCE_BITS);
      continue;
    }
    const start = matchStart(at, offset, covered);
    covered = matchEnd(at + SHORTEST_MATCH, offset, end);
    match = note(match, start, covered, offset);
    at = covered;
    if (at <= lastStart) store<usize>(slotOf(read64(at - 2), mixer), at - 2, LATEST);
  }
  return match;
}
