import type { MaybePromise, Source } from "@raft-archive/core";
import { copyOf, pace, threshold } from "@raft-archive/core/contract";
import { type Task, Workers } from "@raft-archive/threads";
import { Lookahead } from "./lookahead.ts";
import type { DecodeOptions } from "./options.ts";

const MEBIBYTE = 1024 * 1024;
/** How far the source is peeked into. */
const REACH = 48 * MEBIBYTE;
/** The output that is decoded on the calling thread before workers are worth their start. */
const SMALL_WORK = 2 * MEBIBYTE;
/** After a piece with less output, the next is likely to be decoded sooner than it is sent. */
const SMALLEST_PIECE = 64 * 1024;

/** How to find the independent pieces of a format that does not state their lengths. Positions count bits. */
export interface Pieces<Module, Result> {
  task: Task<Module>;
  /** Where the piece at `start` seems to end. No end lies wholly before the byte `searched`. */
  findEnd(window: Uint8Array, start: number, searched: number): number | undefined;
  /** The most that `decode` may give. */
  sizeOf(piece: Uint8Array): number;
  decode(workers: Workers<Module>, piece: Uint8Array, firstBit: number): Promise<Result>;
}

/**
 * Peeks ahead for what look like pieces, and has workers decode them. It consumes nothing and decides nothing: the
 * caller walks the stream, and decodes for itself wherever a guess was wrong or failed, so each error is its own.
 */
export class Scout<Module, Result> {
  readonly #source: Source;
  readonly #pieces: Pieces<Module, Result>;
  readonly #workers: Workers<Module>;
  readonly #guesses: Lookahead<Result | undefined>;
  /** Where each of them starts. */
  readonly #starts: number[] = [];
  /** Where the next guess starts, and up to which byte it has no end. */
  #next = 0;
  #searched = 0;
  #total = 0;
  #lastSize = 0;

  constructor(source: Source, pieces: Pieces<Module, Result>, { threads, limits }: DecodeOptions) {
    this.#source = source;
    this.#pieces = pieces;
    this.#workers = new Workers(pieces.task, { threads, smallWork: -1 });
    this.#guesses = new Lookahead({ limits, lead: () => this.#lead(), cancel: () => this.#workers.close() });
  }

  /** Tells how much output the last piece had, whoever decoded it. */
  note(size: number): void {
    this.#total += size;
    this.#lastSize = size;
  }

  /** The result for the piece that starts `firstBit` bits after the source's position, if a worker has one. */
  async take(firstBit = 0): Promise<Result | undefined> {
    const start = 8 * this.#source.position + firstBit;
    while (this.#starts[0] < start) this.#takeGuess();
    if (this.#starts.length === 0 && this.#next !== start) [this.#next, this.#searched] = [start, 0];
    while (this.#guesses.hasRoom && (await this.#guess()));
    return this.#starts[0] === start ? this.#takeGuess() : undefined;
  }

  close(): void {
    this.#guesses.close();
  }

  #takeGuess(): MaybePromise<Result | undefined> {
    this.#starts.shift();
    return this.#guesses.take()?.result;
  }

  #lead(): number {
    const { threads } = this.#workers;
    const isWorthIt = threads > 1 && this.#total >= threshold(SMALL_WORK) && this.#lastSize >= SMALLEST_PIECE;
    return isWorthIt && this.#starts.length <= 2 * threads ? this.#guesses.share / 2 : 0;
  }

  /** False if no further piece is in sight. */
  async #guess(): Promise<boolean> {
    const origin = 8 * this.#source.position;
    const start = this.#next - origin;
    const end = await this.#findEnd(start);
    if (end === undefined || end <= start) return false;
    const piece = copyOf(this.#source.look(Math.ceil(end / 8)).subarray(start >> 3));
    const size = this.#pieces.sizeOf(piece);
    const result =
      size <= this.#guesses.share / 2 ? this.#pieces.decode(this.#workers, piece, start & 7) : Promise.reject();
    this.#guesses.add({ size, result: result.catch(() => undefined) });
    this.#starts.push(this.#next);
    [this.#next, this.#searched] = [origin + end, 0];
    return true;
  }

  /** A source remembers its failure, and throws it again when the caller gets there. */
  async #fill(length: number): Promise<boolean> {
    try {
      return await this.#source.fill(length);
    } catch {
      return false;
    }
  }

  async #findEnd(start: number): Promise<number | undefined> {
    const source = this.#source;
    for (let searched = Math.max(this.#searched - source.position, start >> 3); searched < REACH; ) {
      const hasMore = await this.#fill(searched + 1);
      if (!hasMore) return 8 * source.buffered;
      const window = source.look(searched + MEBIBYTE);
      const end = this.#pieces.findEnd(window, start, searched);
      if (end !== undefined) return end;
      searched = window.length;
      this.#searched = source.position + searched;
      await pace();
    }
    return undefined;
  }
}
