import type { Effort } from "../levels.ts";
import { END_MARKER, MIN_MATCH } from "../model.ts";
import { LazyParser } from "./lazy-parser.ts";
import { BinaryTrees, HashChains, type MatchFinder } from "./match-finder.ts";
import { PacketEncoder } from "./packet-encoder.ts";
import type { Parser } from "./parser.ts";
import { PricedParser } from "./priced-parser.ts";

/** This much input is a few milliseconds of work. */
const STRIDE = 4096;

/** Turns the filled part of a buffer into packets. */
export class Compressor {
  readonly finder: MatchFinder;
  readonly packets: PacketEncoder = new PacketEncoder();
  /** The next byte to be coded. */
  position = 0;

  readonly #parser: Parser;

  constructor(bytes: Uint8Array, filled: number, effort: Effort) {
    this.finder = new (effort.thorough ? BinaryTrees : HashChains)(bytes, effort);
    this.finder.end = filled;
    this.#parser = new (effort.thorough ? PricedParser : LazyParser)(this.finder, this.packets, effort.niceLength);
  }

  /** Codes packets until they reach `end` or their bytes number `mostOutput`, but for one stride at most. */
  advance(end: number, mostOutput: number = 2 ** 30): void {
    const { packets, finder } = this;
    const parser = this.#parser;
    const strideEnd = Math.min(end, this.position + STRIDE);
    while (this.position < strideEnd && packets.bits.finishedLength < mostOutput) {
      parser.choose(this.position);
      packets.write(finder.bytes, this.position, parser.length, parser.distance);
      this.position += parser.length;
    }
  }

  /** Ends an LZMA stream with its marker, and returns the bytes that were not yet taken. */
  finishWithMarker(): Uint8Array {
    this.packets.write(this.finder.bytes, this.position, MIN_MATCH, END_MARKER);
    return this.packets.bits.finish();
  }
}
