import { MIN_MATCH, RECENT_DISTANCES } from "../model.ts";
import type { MatchFinder } from "./match-finder.ts";
import { LITERAL, type PacketEncoder } from "./packet-encoder.ts";
import type { Parser } from "./parser.ts";

// Rough costs in bits. A match also pays for each bit of its distance.
const LITERAL_COST = 5;
const REPEAT_COST = 6;
const MATCH_COST = 6;
/** What waiting for the next position's packet must gain at least. */
const PATIENCE = 2;

/** Takes the packet that saves most by a rule of thumb, unless the next position has a better one. */
export class LazyParser implements Parser {
  length = 0;
  distance = 0;

  readonly #finder: MatchFinder;
  readonly #recent: Int32Array;
  readonly #niceLength: number;
  // The best packet at the last position that the finder passed, and the bits that it saves.
  #bestLength = 0;
  #bestDistance = 0;
  #saving = 0;

  constructor(finder: MatchFinder, packets: PacketEncoder, niceLength: number) {
    this.#finder = finder;
    this.#recent = packets.recent;
    this.#niceLength = niceLength;
  }

  choose(position: number): void {
    if (this.#finder.position === position) this.#survey(position);
    this.length = this.#bestLength;
    this.distance = this.#bestDistance;
    if (this.length === 1) return;
    if (this.length < this.#niceLength) {
      const saving = this.#saving;
      this.#survey(position + 1);
      if (this.#saving > saving + PATIENCE) {
        this.length = 1;
        this.distance = LITERAL;
        return;
      }
    }
    this.#finder.skipTo(position + this.length, this.distance);
  }

  #survey(position: number): void {
    const finder = this.#finder;
    this.#bestLength = 1;
    this.#bestDistance = LITERAL;
    this.#saving = 0;
    for (let rank = 0; rank < RECENT_DISTANCES; rank++) {
      this.#weigh(finder.lengthAt(position, this.#recent[rank]), this.#recent[rank], REPEAT_COST + rank);
    }
    for (let match = finder.find() - 1; match >= 0; match--) {
      const distance = finder.distances[match];
      this.#weigh(finder.lengths[match], distance, MATCH_COST + 32 - Math.clz32(distance));
    }
  }

  #weigh(length: number, distance: number, cost: number): void {
    const saving = length * LITERAL_COST - cost;
    if (saving <= this.#saving || length < MIN_MATCH) return;
    this.#bestLength = length;
    this.#bestDistance = distance;
    this.#saving = saving;
  }
}
