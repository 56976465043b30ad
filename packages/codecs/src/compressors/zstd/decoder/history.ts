import { checkLimit, type Limits } from "@raft-archive/core";
import {
  allocate,
  COPY_SLACK,
  copyEight,
  copyLiterals,
  copyMatch,
  copyStride,
  type WideBytes,
} from "../../../machinery/lz77/copy.ts";
import { beforeWindow } from "../../../machinery/lz77/errors.ts";
import { damaged } from "../format.ts";
import { literals } from "./literals.ts";
import { sequences } from "./sequences.ts";

const GROWTH = 4;
// Most sequences are no longer than this, and are copied without a loop.
const QUICK_LITERALS = 16;
const QUICK_MATCH = 32;
const literalsView = literals.view;

/**
 * A frame's recent output, in a ring that grows with the data up to the window's size.
 * A block is never split: when the next one might not fit, a new lap starts, so few matches straddle the seam.
 */
export class History {
  readonly #limits: Limits;
  readonly #blockLimit: number;
  readonly #fullSize: number;
  #ring = allocate(0);
  #position = 0;
  /** Where the last lap ended, or 0 in the first. */
  #lapEnd = 0;

  constructor(windowSize: number, blockLimit: number, limits: Limits) {
    this.#limits = limits;
    this.#blockLimit = blockLimit;
    // A lap may end a block early, and the block in hand must not overwrite the window.
    this.#fullSize = windowSize + 2 * blockLimit + COPY_SLACK;
  }

  /** Adds a block that needed no decoding. */
  append(block: Uint8Array): void {
    this.#makeRoom();
    this.#ring.bytes.set(block, this.#position);
    this.#position += block.length;
  }

  /** Adds the block that `sequences` and `literals` describe, and returns a copy of it. */
  execute(sequenceCount: number, literalCount: number): Uint8Array {
    this.#makeRoom();
    const start = this.#position;
    this.#position = execute(this.#ring, start, start + this.#blockLimit, this.#lapEnd, sequenceCount, literalCount);
    return this.#ring.bytes.slice(start, this.#position);
  }

  #makeRoom(): void {
    const size = this.#ring.bytes.length - COPY_SLACK;
    const needed = this.#position + this.#blockLimit;
    if (needed <= size) return;
    if (size === this.#fullSize) {
      this.#lapEnd = this.#position;
      this.#position = 0;
      return;
    }
    checkLimit(this.#limits, "decoderMemory", needed);
    // Sizes are counted down from the full one, so that the last step leaves little garbage.
    let grownSize = this.#fullSize;
    while (grownSize >= GROWTH * needed) grownSize = Math.ceil(grownSize / GROWTH);
    const grown = allocate(Math.min(grownSize, Math.floor(this.#limits.decoderMemory)));
    grown.bytes.set(this.#ring.bytes.subarray(0, this.#position));
    this.#ring = grown;
  }
}

/** Writes from `start` up to `limit` at most, and returns where it stopped. */
function execute(
  ring: WideBytes,
  start: number,
  limit: number,
  lapEnd: number,
  sequenceCount: number,
  literalCount: number,
): number {
  const { view } = ring;
  // `to` is kept in 32 signed bits. In the largest ring it wraps, which only sends the sequence the careful way.
  const lastQuickStart = (Math.min(limit, 0x7fff_ffff) - QUICK_LITERALS - QUICK_MATCH) | 0;
  let to = start | 0;
  let literal = 0;
  for (let at = 0; at < 3 * sequenceCount; at += 3) {
    const literalLength = sequences[at];
    const matchLength = sequences[at + 1];
    const offset = sequences[at + 2];
    const matchAt = (to + literalLength) | 0;
    if (
      literalLength <= QUICK_LITERALS &&
      matchLength <= QUICK_MATCH &&
      offset >= 4 &&
      offset <= to &&
      to <= lastQuickStart
    ) {
      copyEight(literalsView, literal, view, to);
      if (literalLength > 8) copyEight(literalsView, (literal + 8) | 0, view, (to + 8) | 0);
      copyStride(view, (matchAt - offset) | 0, view, matchAt);
      if (matchLength > 16) copyStride(view, (matchAt - offset + 16) | 0, view, (matchAt + 16) | 0);
    } else executeCarefully(ring, to >>> 0, limit, lapEnd, at, literal);
    literal = (literal + literalLength) | 0;
    to = (matchAt + matchLength) | 0;
  }
  const rest = literalCount - literal;
  if (rest < 0) throw damaged("a block has too few literals");
  if ((to >>> 0) + rest > limit) throw damaged("a block is longer than its frame allows");
  ring.bytes.set(literals.bytes.subarray(literal, literalCount), to >>> 0);
  return (to >>> 0) + rest;
}

/** Carries out the sequence at index `at`, whatever its size and wherever its match lies. */
function executeCarefully(
  ring: WideBytes,
  start: number,
  limit: number,
  lapEnd: number,
  at: number,
  literal: number,
): void {
  const to = start + sequences[at];
  const length = sequences[at + 1];
  const offset = sequences[at + 2] >>> 0;
  if (to + length > limit) throw damaged("a block is longer than its frame allows");
  if (offset === 0) throw damaged("a match has no offset");
  copyLiterals(literals, literal, ring, start, to - start);
  const from = lapEnd + to - offset;
  const inLastLap = Math.max(Math.min(length, offset - to), 0);
  if (inLastLap > 0) {
    if (from < to + COPY_SLACK) throw beforeWindow("zstd");
    copyLiterals(ring, from, ring, to, inLastLap);
  }
  if (inLastLap < length) copyMatch(ring, to + inLastLap, offset, length - inLastLap);
}
