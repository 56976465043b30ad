import type { Source } from "@raft-archive/core";
import { type Task, Workers } from "@raft-archive/threads";
import { Allowance } from "./allowance.ts";
import type { DecodeOptions } from "./options.ts";
import { createPacer } from "./pacer.ts";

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

interface Guess<Result> {
  start: number;
  size: number;
  result: Promise<Result | undefined>;
}

/**
 * Peeks ahead for what look like pieces, and has workers decode them. It consumes nothing and decides nothing: the
 * caller walks the stream, and decodes for itself wherever a guess was wrong or failed, so each error is its own.
 */
export class Scout<Module, Result> {
  readonly #source: Source;
  readonly #pieces: Pieces<Module, Result>;
  readonly #workers: Workers<Module>;
  readonly #allowance: Allowance;
  readonly #pace = createPacer();
  readonly #guesses: Guess<Result>[] = [];
  /** Where the next guess starts, and up to which byte it has no end. */
  #next = 0;
  #searched = 0;
  #total = 0;
  #lastSize = 0;

  constructor(source: Source, pieces: Pieces<Module, Result>, { threads, limits }: DecodeOptions) {
    this.#source = source;
    this.#pieces = pieces;
    this.#workers = new Workers(pieces.task, { threads, smallWork: -1 });
    this.#allowance = new Allowance(limits);
  }

  /** Tells how much output the last piece had, whoever decoded it. */
  note(size: number): void {
    this.#total += size;
    this.#lastSize = size;
  }

  /** The result for the piece that starts `firstBit` bits after the source's position, if a worker has one. */
  async take(firstBit = 0): Promise<Result | undefined> {
    const start = 8 * this.#source.position + firstBit;
    const guesses = this.#guesses;
    while (guesses.length > 0 && guesses[0].start < start) guesses.shift();
    if (guesses.length === 0 && this.#next !== start) [this.#next, this.#searched] = [start, 0];
    if (this.#workers.threads > 1 && this.#total >= SMALL_WORK && this.#lastSize >= SMALLEST_PIECE) {
      this.#allowance.claim();
      while (this.#hasRoom() && (await this.#guess()));
    }
    return guesses[0]?.start === start ? guesses.shift()?.result : undefined;
  }

  close(): void {
    this.#allowance.release();
    this.#workers.close();
  }

  #hasRoom(): boolean {
    const held = this.#guesses.reduce((sum, { size }) => sum + size, 0);
    return this.#guesses.length < 2 * this.#workers.threads + 1 && held < this.#allowance.size / 2;
  }

  /** False if no further piece is in sight. */
  async #guess(): Promise<boolean> {
    const origin = 8 * this.#source.position;
    const start = this.#next - origin;
    const end = await this.#findEnd(start);
    if (end === undefined || end <= start) return false;
    const piece = this.#source.window.subarray(start >> 3, Math.ceil(end / 8));
    const size = this.#pieces.sizeOf(piece);
    const result =
      size <= this.#allowance.size / 2 ? this.#pieces.decode(this.#workers, piece, start & 7) : Promise.reject();
    this.#guesses.push({ start: this.#next, size, result: result.catch(() => undefined) });
    [this.#next, this.#searched] = [origin + end, 0];
    return true;
  }

  async #findEnd(start: number): Promise<number | undefined> {
    const source = this.#source;
    for (let searched = Math.max(this.#searched - source.position, start >> 3); searched < REACH; ) {
      // A source remembers its failure, and throws it again when the caller gets there.
      const hasMore = await Promise.resolve(source.fill(searched + 1)).catch(() => false);
      if (!hasMore) return 8 * source.buffered;
      const window = source.window.subarray(0, searched + MEBIBYTE);
      const end = this.#pieces.findEnd(window, start, searched);
      if (end !== undefined) return end;
      searched = window.length;
      this.#searched = source.position + searched;
      await this.#pace();
    }
    return undefined;
  }
}
