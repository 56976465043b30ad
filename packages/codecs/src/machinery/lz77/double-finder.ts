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

const PATIENCE_BITS = 7;
const ALL_EIGHT_BYTES = -1;

/**
 * In a large window the latest short match often hides an older, longer one, so a second table goes by eight bytes.
 * The last offset is tried before both, as it is the cheapest to store.
 */
export class DoubleFinder extends MatchFinder {
  readonly #latestLong = new Int32Array(this.latest.length);

  protected override remember(end: number): void {
    const { view, hashShift } = this;
    super.remember(end);
    for (let at = 0; at < end; at++) this.#latestLong[hashAt(view, at, ALL_EIGHT_BYTES) >>> hashShift] = at;
  }

  protected search(from: number, lastStart: number, end: number): number {
    const { view, latest, keyMask, hashShift, matches } = this;
    const { maxOffset } = this.rules;
    const latestLong = this.#latestLong;
    let filled = 0;
    let covered = from | 0;
    let offset = this.lastOffset;
    let misses = 0;
    for (let at = covered; at < lastStart && filled < BATCH_SIZE; ) {
      const word = wordAt(view, at);
      const nextWord = wordAt(view, at + 4);
      const longSlot = hash(word, nextWord) >>> hashShift;
      const shortSlot = hash(word, nextWord & keyMask) >>> hashShift;
      const long = latestLong[longSlot];
      const short = latest[shortSlot];
      latestLong[longSlot] = at;
      latest[shortSlot] = at;

      if (wordAt(view, at + 1) === wordAt(view, at + 1 - offset)) at++;
      else if (wordAt(view, long) === word && at - long <= maxOffset) offset = (at - long) | 0;
      else if (wordAt(view, short) === word && at - short <= maxOffset) {
        // A long match one byte on is better than a short one here.
        const later = latestLong[hashAt(view, at + 1, ALL_EIGHT_BYTES) >>> hashShift];
        if (later < at && wordAt(view, later) === wordAt(view, at + 1) && at - later < maxOffset) offset = ++at - later;
        else offset = (at - short) | 0;
      } else {
        at = (at + stepAfter(misses++, PATIENCE_BITS)) | 0;
        continue;
      }

      const start = matchStart(view, at, offset, covered);
      covered = matchEnd(view, at + SHORTEST_MATCH, offset, end);
      filled = note(matches, filled, start, covered, offset);
      misses = 0;
      if (covered < lastStart) {
        latestLong[hashAt(view, at + 1, ALL_EIGHT_BYTES) >>> hashShift] = at + 1;
        latestLong[hashAt(view, covered - 2, ALL_EIGHT_BYTES) >>> hashShift] = covered - 2;
        latest[hashAt(view, covered - 1, keyMask) >>> hashShift] = covered - 1;
      }
      at = covered;
    }
    return filled;
  }
}
