import {
  BATCH_SIZE,
  hash,
  hashAt,
  MatchFinder,
  matchEnd,
  matchStart,
  note,
  SHORTEST_MATCH,
  stepAfter,
  wordAt,
} from "./matches.ts";

const PATIENCE_BITS = 6;

/** Takes the first match that one look in one table gives. */
export class SingleFinder extends MatchFinder {
  protected search(from: number, lastStart: number, end: number): number {
    const { view, latest, keyMask, hashShift, matches } = this;
    const { maxOffset } = this.rules;
    let filled = 0;
    let covered = from | 0;
    let misses = 0;
    for (let at = covered; at <= lastStart && filled < BATCH_SIZE; ) {
      const word = wordAt(view, at);
      const slot = hash(word, wordAt(view, at + 4) & keyMask) >>> hashShift;
      const candidate = latest[slot];
      const offset = (at - candidate) | 0;
      latest[slot] = at;
      if (wordAt(view, candidate) !== word || offset > maxOffset) {
        at = (at + stepAfter(misses++, PATIENCE_BITS)) | 0;
        continue;
      }
      const start = matchStart(view, at, offset, covered);
      covered = matchEnd(view, at + SHORTEST_MATCH, offset, end);
      filled = note(matches, filled, start, covered, offset);
      misses = 0;
      at = covered;
      if (at <= lastStart) latest[hashAt(view, at - 2, keyMask) >>> hashShift] = at - 2;
    }
    return filled;
  }
}
