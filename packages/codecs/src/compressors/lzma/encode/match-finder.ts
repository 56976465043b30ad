import { viewOf } from "@raft-archive/core/internal";
import type { Effort } from "../levels.ts";
import { MAX_MATCH } from "../model.ts";

const HASHED_BYTES = 4;
const HASH_MULTIPLIER = 0x9e3779b1;
const PAIR_HASH_BITS = 10;
const TRIPLE_HASH_BITS = 16;
const HIGHEST_STAMP = 2 ** 31 - 1;

/**
 * Indexes the input position by position, and lists the earlier places that each resembles.
 * Tables hold stamps, which are positions plus an origin. So the input can slide without a change to them, and the
 * zero of an empty cell is too far back to be used.
 */
export abstract class MatchFinder {
  readonly bytes: Uint8Array;
  /** How much of `bytes` is filled. */
  end = 0;
  /** The next position to be indexed. */
  position = 0;
  /** The matches of the last `find`, each longer than the one before. */
  readonly lengths: Int32Array = new Int32Array(MAX_MATCH);
  readonly distances: Int32Array = new Int32Array(MAX_MATCH);

  protected count = 0;
  protected origin: number;
  protected readonly reach: number;
  protected readonly depth: number;
  /** What each position within reach leads on to. */
  protected readonly links: Int32Array;

  readonly #view: DataView;
  readonly #niceLength: number;
  readonly #hashShift: number;
  // The latest place for each hash of two, three and four bytes.
  readonly #pairs = new Int32Array(1 << PAIR_HASH_BITS);
  readonly #triples = new Int32Array(1 << TRIPLE_HASH_BITS);
  readonly #heads: Int32Array;

  constructor(bytes: Uint8Array, effort: Effort, linksPerPosition: number) {
    this.bytes = bytes;
    this.origin = this.reach = effort.dictionarySize;
    this.depth = effort.depth;
    this.links = new Int32Array(effort.dictionarySize * linksPerPosition);
    this.#view = viewOf(bytes);
    this.#niceLength = effort.niceLength;
    this.#heads = new Int32Array(effort.dictionarySize / 4);
    this.#hashShift = Math.clz32(this.#heads.length) + 1;
  }

  /** Lists the matches at the next position, passes it, and returns how many there are. */
  find(): number {
    const at = this.position;
    this.count = 0;
    this.#index(true);
    const last = this.count - 1;
    if (last >= 0 && this.lengths[last] === this.#niceLength)
      this.lengths[last] = this.lengthAt(at, this.distances[last]);
    return this.count;
  }

  /** Passes the rest of a match of which the first bytes were passed by `find`. */
  skipTo(position: number, distance: number): void {
    // A match that overlaps itself repeats one pattern, so only its last round is indexed, and the places that can
    // see past its end. After a match of full length the pattern most likely goes on.
    const tail = position - this.position >= MAX_MATCH - 2 ? 1 : this.#niceLength;
    this.position = Math.max(this.position, position - distance - tail);
    while (this.position < position) this.#index(false);
  }

  /** How long a match at `at` with this distance can be. */
  lengthAt(at: number, distance: number): number {
    const earlier = at - distance - 1;
    return earlier < 0 ? 0 : this.commonLength(earlier, at, 0, Math.min(MAX_MATCH, this.end - at));
  }

  /** Drops the first `count` bytes. */
  slide(count: number): void {
    this.bytes.copyWithin(0, count, this.end);
    this.end -= count;
    this.position -= count;
    this.origin += count;
    if (this.origin + 2 * this.bytes.length > HIGHEST_STAMP) this.#lowerStamps();
  }

  /** Links `at` to the places with its hash, of which `head` is the latest, and notes matches longer than `best`. */
  protected abstract insert(at: number, head: number, best: number, longest: number): void;

  protected note(length: number, distance: number): void {
    this.lengths[this.count] = length;
    this.distances[this.count++] = distance;
  }

  /** How far two places agree, up to `longest`, when the first `length` bytes are known to. */
  protected commonLength(earlier: number, at: number, length: number, longest: number): number {
    const view = this.#view;
    for (; length + 4 <= longest; length += 4) {
      const difference = view.getInt32(earlier + length, true) ^ view.getInt32(at + length, true);
      if (difference !== 0) return length + ((31 - Math.clz32(difference & -difference)) >> 3);
    }
    while (length < longest && view.getUint8(earlier + length) === view.getUint8(at + length)) length++;
    return length;
  }

  #index(listing: boolean): void {
    const at = this.position++;
    const longest = Math.min(this.#niceLength, this.end - at);
    if (longest < HASHED_BYTES) return;
    const word = this.#view.getInt32(at, true);
    const pair = Math.imul(word << 16, HASH_MULTIPLIER) >>> (32 - PAIR_HASH_BITS);
    const triple = Math.imul(word << 8, HASH_MULTIPLIER) >>> (32 - TRIPLE_HASH_BITS);
    const hash = Math.imul(word, HASH_MULTIPLIER) >>> this.#hashShift;
    const head = this.#heads[hash];
    let best = longest;
    if (listing) {
      best = this.#consider(at, this.#pairs[pair], 1, longest);
      if (this.#triples[triple] !== this.#pairs[pair]) best = this.#consider(at, this.#triples[triple], best, longest);
    }
    this.#pairs[pair] = this.#triples[triple] = this.#heads[hash] = at + this.origin;
    this.insert(at, head, best, longest);
  }

  #consider(at: number, stamp: number, best: number, longest: number): number {
    const earlier = stamp - this.origin;
    if (at - earlier >= this.reach) return best;
    const length = this.commonLength(earlier, at, 0, longest);
    if (length > best) this.note(length, at - earlier - 1);
    return Math.max(length, best);
  }

  /** A whole number of dictionaries is taken off, as a stamp's low bits are its place in `links`. */
  #lowerStamps(): void {
    const drop = (this.origin - this.reach) & -this.reach;
    this.origin -= drop;
    for (const table of [this.#pairs, this.#triples, this.#heads, this.links]) {
      for (let i = 0; i < table.length; i++) table[i] = Math.max(table[i] - drop, 0);
    }
  }
}

/** Each position links to the one before it with the same hash. Quick to build, slow to search. */
export class HashChains extends MatchFinder {
  constructor(bytes: Uint8Array, effort: Effort) {
    super(bytes, effort, 1);
  }

  protected insert(at: number, head: number, best: number, longest: number): void {
    const { bytes, links, origin, reach } = this;
    links[(at + origin) & (reach - 1)] = head;
    let stamp = head;
    for (let tries = this.depth; tries > 0 && best < longest; tries--) {
      const earlier = stamp - origin;
      if (at - earlier >= reach) return;
      stamp = links[stamp & (reach - 1)];
      if (bytes[earlier + best] !== bytes[at + best]) continue;
      const length = this.commonLength(earlier, at, 0, longest);
      if (length <= best) continue;
      best = length;
      this.note(length, at - earlier - 1);
    }
  }
}

/**
 * The positions with one hash form a search tree, sorted by the bytes that follow them, with the latest at the root.
 * The walk that finds a position's closest neighbours also splits the tree into that position's two children.
 */
export class BinaryTrees extends MatchFinder {
  constructor(bytes: Uint8Array, effort: Effort) {
    super(bytes, effort, 2);
  }

  protected insert(at: number, head: number, best: number, longest: number): void {
    const { bytes, links, origin, reach } = this;
    // The cells that await the next smaller and the next larger place, and how far the last such place agreed.
    let smallerCell = ((at + origin) & (reach - 1)) << 1;
    let largerCell = smallerCell + 1;
    let smallerLength = 0;
    let largerLength = 0;
    let stamp = head;
    for (let tries = this.depth; tries > 0; tries--) {
      const earlier = stamp - origin;
      if (at - earlier >= reach) break;
      const node = (stamp & (reach - 1)) << 1;
      // Both are fetched now, so that the wait for memory overlaps the comparison.
      const smallerChild = links[node];
      const largerChild = links[node + 1];
      const length = this.commonLength(earlier, at, Math.min(smallerLength, largerLength), longest);
      if (length > best) {
        best = length;
        this.note(length, at - earlier - 1);
      }
      if (length === longest) {
        // As far as the tree can tell the two are equal, so the new one takes the old one's place.
        links[smallerCell] = smallerChild;
        links[largerCell] = largerChild;
        return;
      }
      if (bytes[earlier + length] < bytes[at + length]) {
        links[smallerCell] = stamp;
        smallerCell = node + 1;
        smallerLength = length;
        stamp = largerChild;
      } else {
        links[largerCell] = stamp;
        largerCell = node;
        largerLength = length;
        stamp = smallerChild;
      }
    }
    links[smallerCell] = links[largerCell] = 0;
  }
}
