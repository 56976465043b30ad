import { checkLimit, type Limits } from "../base/limits.ts";
import type { Progress } from "../base/options.ts";
import type { Operation } from "../plugin/operation.ts";

// A disk image of mostly zeros is an ordinary file, and xz, zstd and bzip2 shrink it by any ratio.
const STREAMED_FLOOR = 64 * 1024 ** 3;
// A generous guess at the headers and padding of one entry.
const FRAMING_PER_ENTRY = 4096;

/** Holds what one input turns into to the limits on expansion and on total size. */
export class Expansion {
  /** Kept because these limits, unlike the others, concern the whole input and not one entry. */
  failure: unknown;
  /** The sparse files' holes that have been asked for as zeros. */
  holes = 0;
  /** The content that was read into memory. */
  gathered = 0;

  readonly #limits: Limits;
  readonly #progress: Progress;
  readonly #streamedFloor: number;
  #stated = 0;
  /** The most that has come out of a filter, if there is one. */
  #decoded?: number;
  #isNested = false;
  /** What the archives around this one have used, and the length of the outermost. */
  #around?: { entries: number; bytes: number; layers: number; inputSize: number };

  /** A floor that the caller has `chosen` applies everywhere. */
  constructor({ limits, progress }: Operation, chosen: number | undefined) {
    this.#limits = limits;
    this.#progress = progress;
    this.#streamedFloor = chosen ?? STREAMED_FLOOR;
  }

  /** For an input that was an entry of `outer`, an archive behind some `filters`. Its being inside counts as one more. */
  countFrom(outer: Expansion, filters: number): void {
    const { entries = 0, bytes = 0, layers = 0 } = outer.#around ?? {};
    this.#around = {
      entries: entries + outer.#progress.entries,
      bytes: bytes + outer.#progress.bytes,
      layers: layers + filters + 1,
      inputSize: outer.#inputSize,
    };
    this.#check("filters", this.#around.layers);
  }

  /** For the output so far of a filter that stands behind `depth` others. */
  checkDecoded(total: number, depth: number): void {
    this.#decoded = Math.max(this.#decoded ?? 0, total);
    this.#isNested ||= depth > 0;
    if (this.#around) this.#check("filters", this.#around.layers + depth + 1);
    this.#checkFramed(total, this.#progress.entries);
    this.#checkRatio(total, depth > 0 ? 0 : Infinity);
  }

  /** For each entry's size as it is listed, so that nothing need be decoded to refuse it. */
  addStated(size = 0): void {
    if (this.#around) this.#check("entries", this.#around.entries + this.#progress.entries + 1);
    this.#stated += size;
    this.#checkTotal(this.#stated);
  }

  /** For the content that has been read. What exceeds a filter's output was compressed a second time. */
  checkContent(total: number): void {
    this.#checkTotal(total);
    this.#checkRatio(total, (this.#decoded ?? Infinity) + this.holes);
  }

  /** For what one entry has given so far. To go on with the next would mean decoding the rest of this one. */
  checkEntry(length: number): void {
    if (this.#limits.entrySize !== undefined) this.#check("entrySize", length);
  }

  /** For what the content will come to by its stated size. A stream's own length is not known yet. */
  checkAhead(total: number, hasHoles: boolean): void {
    if (hasHoles) this.#checkRatio(total, Infinity);
    else if (this.#progress.inputSize !== undefined) this.#checkRatio(total, this.#isNested ? this.holes : Infinity);
  }

  checkGathered(total: number): void {
    this.#checkRatio(total, 0);
  }

  /** For an input that is copied whole before any entry is seen, to a file or else `inMemory`. */
  checkSpooled(total: number, inMemory: boolean): void {
    this.#checkFramed(total, this.#limits.entries);
    if (inMemory) this.checkGathered(total);
  }

  /** For bytes that hold the headers of `entries` besides their contents. */
  #checkFramed(total: number, entries: number): void {
    this.#checkTotal(total - this.#limits.metadataSize - entries * FRAMING_PER_ENTRY);
  }

  #checkTotal(total: number): void {
    if (this.#limits.totalSize !== undefined) this.#check("totalSize", total + (this.#around?.bytes ?? 0));
  }

  /** Up to `harmless` bytes get the higher floor, but not inside another archive. */
  #checkRatio(total: number, harmless: number): void {
    const all = total + (this.#around?.bytes ?? 0);
    if (all <= this.#limits.expansionFloor || (!this.#around && all <= Math.min(harmless, this.#streamedFloor))) return;
    this.#check("expansion", all / this.#inputSize);
  }

  get #inputSize(): number {
    const { inputSize = 0, inputBytes } = this.#progress;
    return this.#around?.inputSize ?? Math.max(inputSize, inputBytes);
  }

  #check(name: keyof Limits, amount: number): void {
    try {
      checkLimit(this.#limits, name, amount);
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }
}
