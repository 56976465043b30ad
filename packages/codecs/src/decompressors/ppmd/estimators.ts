import { CERTAINTY, type RangeDecoder } from "./range-decoders.ts";

// Single contexts see too little to judge how likely a new symbol is, so similar contexts pool what they learn.
// Each variant has its own idea of similar, which picks a cell in these tables.

export const HIT_COLUMNS = 64;
const FIRST_MISS_WEIGHTS = [0x3cdd, 0x1f3f, 0x59bf, 0x48f3, 0x64a1, 0x5abc, 0x6632, 0x6051];
const ESCAPE_BY_PROBABILITY = Uint8Array.of(25, 14, 9, 7, 5, 5, 4, 4, 4, 3, 3, 3, 2, 2, 2, 2);

const FIRST_SHIFT = 3;
const LAST_SHIFT = 7;

/** Sorts numbers into groups: the first `singles` have one each, and then the groups hold 1, 2, 3 and so on. */
export function groupsOf(singles: number): Uint8Array {
  const groups = new Uint8Array(260);
  for (let group = 0, start = 0; start < groups.length; group++) {
    groups.fill(group, start);
    start += Math.max(group - singles + 1, 1);
  }
  return groups;
}

/** How likely a context with a single state is to be right. */
export class HitEstimator {
  /** The escape frequency for a context that gains its second state, judged by the last miss. */
  firstEscape = 0;

  readonly #probabilities: Uint16Array;
  readonly #divisors: readonly number[];

  /** A row's divisor says how much rarer a miss is at first. */
  constructor(divisors: readonly number[]) {
    this.#divisors = divisors;
    this.#probabilities = new Uint16Array(divisors.length * HIT_COLUMNS);
  }

  reset(): void {
    for (let cell = 0; cell < this.#probabilities.length; cell++) {
      const divisor = this.#divisors[Math.floor(cell / HIT_COLUMNS)];
      this.#probabilities[cell] = CERTAINTY - Math.floor(FIRST_MISS_WEIGHTS[cell % 8] / divisor);
    }
  }

  decode(decoder: RangeDecoder, cell: number): boolean {
    const probability = this.#probabilities[cell];
    const decayed = probability - ((probability + 32) >> 7);
    const hit = decoder.decodeHit(probability);
    this.#probabilities[cell] = hit ? decayed + 128 : decayed;
    if (!hit) this.firstEscape = ESCAPE_BY_PROBABILITY[decayed >> 10];
    return hit;
  }
}

/** The frequency of another escape after one has happened: a running mean whose memory lengthens with use. */
export class EscapeEstimator {
  readonly #sums: Uint16Array;
  readonly #shifts: Uint8Array;
  readonly #countdowns: Uint8Array;
  readonly #firstSums: Uint16Array;
  readonly #firstCountdown: number;

  constructor(rowMeans: readonly number[], columns: number, firstCountdown: number) {
    const length = rowMeans.length * columns;
    this.#firstSums = Uint16Array.from({ length }, (_, cell) => rowMeans[Math.floor(cell / columns)] << FIRST_SHIFT);
    this.#firstCountdown = firstCountdown;
    this.#sums = new Uint16Array(length);
    this.#shifts = new Uint8Array(length);
    this.#countdowns = new Uint8Array(length);
  }

  reset(): void {
    this.#sums.set(this.#firstSums);
    this.#shifts.fill(FIRST_SHIFT);
    this.#countdowns.fill(this.#firstCountdown);
  }

  estimate(cell: number): number {
    const mean = this.#sums[cell] >> this.#shifts[cell];
    this.#sums[cell] -= mean;
    return mean || 1;
  }

  noteEscape(cell: number, total: number): void {
    this.#sums[cell] += total;
  }

  noteSymbol(cell: number): void {
    if (this.#shifts[cell] === LAST_SHIFT || --this.#countdowns[cell] > 0) return;
    this.#sums[cell] *= 2;
    this.#countdowns[cell] = 3 << this.#shifts[cell]++;
  }
}
