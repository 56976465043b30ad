// What the match finders of zstd, lz4 and LZO have in common.

export const SHORTEST_MATCH = 4;

// No match starts or ends this near the end of the data. That covers wide reads, and what lz4 demands of a block.
const START_MARGIN = 16;
const END_MARGIN = 5;

// A small batch stays in the cache, and short calls let the engine compile a search once, not again in mid-loop.
export const BATCH_SIZE: number = 3 * 512;

/** Matches as three numbers each: start, length and offset. */
export interface Batch {
  readonly matches: Int32Array;
  /** How many numbers of `matches` are in use. */
  readonly filled: number;
  /** Where the literals before the first match start. */
  readonly literalsStart: number;
}

/** How hard to search. */
export interface Effort {
  /**
   * "single" tries the last place with the same key. "double" first tries the last with the same eight bytes.
   * "chain" tries `depth` places, and gives up a match for a better one that starts a little later.
   */
  readonly strategy: "single" | "double" | "chain";
  /** How many bytes are hashed, 4 to 7. A longer key misses short matches, and is faster. */
  readonly keyLength: number;
  readonly hashBits: number;
  readonly depth?: number;
}

/** What a format allows and charges. */
export interface MatchRules {
  readonly maxOffset: number;
  /** What a literal costs, in bits. */
  readonly literalCost: number;
  /** How many bits more than the nearest one this offset costs. */
  offsetCost(offset: number): number;
  /** True if a recent offset costs almost nothing to use again. */
  readonly repeatsOffsets: boolean;
}

export abstract class MatchFinder {
  protected readonly matches: Int32Array = new Int32Array(BATCH_SIZE);
  protected readonly view: DataView;
  protected readonly rules: MatchRules;
  /** By hash: the last position that had it. */
  protected readonly latest: Int32Array;
  protected readonly hashShift: number;
  /** Selects the bytes of a key that follow its first four. */
  protected readonly keyMask: number;
  protected lastOffset = 1;

  constructor(data: Uint8Array, rules: MatchRules, { keyLength, hashBits }: Effort) {
    this.view = new DataView(data.buffer, data.byteOffset, data.length);
    this.rules = rules;
    this.latest = new Int32Array(1 << hashBits);
    this.hashShift = 32 - hashBits;
    this.keyMask = ~(-1 << (8 * (keyLength - 4)));
  }

  /** Hands over the matches that lie between `from` and `to`, and returns where the last one ends. */
  find(from: number, to: number, take: (batch: Batch) => void): number {
    const { matches } = this;
    const size = this.view.byteLength;
    const lastStart = Math.min(to - SHORTEST_MATCH, size - START_MARGIN);
    for (let covered = from; ; ) {
      const filled = this.search(Math.max(covered, 1), lastStart, Math.min(to, size - END_MARGIN));
      if (filled > 0) {
        take({ matches, filled, literalsStart: covered });
        covered = matches[filled - 3] + matches[filled - 2];
        this.lastOffset = matches[filled - 1];
      }
      if (filled < BATCH_SIZE) return covered;
    }
  }

  /** Lets matches refer to the bytes before `end`, which are not searched themselves. */
  prime(end: number): void {
    this.remember(Math.min(end, this.view.byteLength - START_MARGIN));
  }

  /** Fills `matches`, wholly unless it gets past `lastStart`, and returns how many numbers it filled. */
  protected abstract search(from: number, lastStart: number, end: number): number;

  protected remember(end: number): void {
    const { view, latest, keyMask, hashShift } = this;
    for (let at = 0; at < end; at++) latest[hashAt(view, at, keyMask) >>> hashShift] = at;
  }
}

/** Notes a match, and returns how many numbers of `matches` are then filled. */
export const note = (matches: Int32Array, filled: number, start: number, end: number, offset: number): number => {
  matches[filled] = start;
  matches[filled + 1] = end - start;
  matches[filled + 2] = offset;
  return filled + 3;
};

/** The step grows with the misses in a row, to hurry over data that does not compress. */
export const stepAfter = (misses: number, patienceBits: number): number => 1 + (misses >> patienceBits);

/** Mixes eight bytes into the high bits of the result. */
export const hash = (low: number, high: number): number =>
  (Math.imul(low, 0x9e3779b1 | 0) + Math.imul(high, 0x2c1b3c6d)) | 0;

export const wordAt = (view: DataView, at: number): number => view.getInt32(at | 0, true);

export const hashAt = (view: DataView, at: number, keyMask: number): number =>
  hash(wordAt(view, at), wordAt(view, at + 4) & keyMask);

/** Where the bytes from `from` on stop being equal to those `offset` before them, or `end`. */
export const matchEnd = (view: DataView, from: number, offset: number, end: number): number => {
  let at = from | 0;
  for (; at < end; at = (at + 4) | 0) {
    const difference = wordAt(view, at) ^ wordAt(view, at - offset);
    if (difference !== 0) {
      at = (at + ((31 - Math.clz32(difference & (0 - difference))) >> 3)) | 0;
      break;
    }
  }
  return Math.min(at, end);
};

/** How far back a match at `from` can start, `floor` at the earliest. */
export const matchStart = (view: DataView, from: number, offset: number, floor: number): number => {
  let at = from | 0;
  while (at > floor && at > offset && view.getUint8(at - 1) === view.getUint8(at - 1 - offset)) at--;
  return at;
};
