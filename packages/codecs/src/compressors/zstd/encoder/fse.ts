import { type Distribution, highBit, MIN_ACCURACY, spreadSymbols } from "../format.ts";
import { byteAfter, putBits, startBits } from "./block-output.ts";

const MOST_STATES = 512;
const MOST_SYMBOLS = 64;

const symbolOfState = new Uint8Array(MOST_STATES);

/** Shares out a table's states in proportion to `counts`, with at least one for each symbol that occurs. */
export function normalize(counts: Int32Array, total: number, maxAccuracy: number): Distribution {
  const used = counts.subarray(0, counts.findLastIndex((count) => count > 0) + 1);
  const accuracy = Math.min(Math.max(highBit(total) - 1, highBit(used.length) + 1, MIN_ACCURACY), maxAccuracy);
  const size = 1 << accuracy;
  const shares: number[] = [];
  for (const count of used) shares.push(count && Math.max(((count * size) / total + 0.5) | 0, 1));
  // Rounding leaves a few states over or short. Each goes to the symbol where it saves most, or costs least.
  for (let spare = shares.reduce((left, share) => left - share, size); spare !== 0; spare -= Math.sign(spare)) {
    const step = spare > 0 ? 1 : -1;
    let chosen = 0;
    let bestGain = -Infinity;
    for (let symbol = 0; symbol < shares.length; symbol++) {
      if (shares[symbol] === 0 || shares[symbol] + step === 0) continue;
      const gain = (step * used[symbol]) / (shares[symbol] + step / 2);
      if (gain <= bestGain) continue;
      chosen = symbol;
      bestGain = gain;
    }
    shares[chosen] += step;
  }
  return { accuracy, shares };
}

/** About how many bits these symbols take. Infinite if the distribution lacks one. */
export function costInBits(counts: Int32Array, { accuracy, shares }: Distribution): number {
  let bits = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol] > 0) bits += counts[symbol] * (accuracy - Math.log2(Math.abs(shares[symbol] ?? 0)));
  }
  return bits;
}

/** Returns the next free byte. */
export function writeDistribution(at: number, { accuracy, shares }: Distribution): number {
  let position = putBits(startBits(at), accuracy - MIN_ACCURACY, 4);
  for (let symbol = 0, left = 1 << accuracy; left > 0; ) {
    const share = shares[symbol++];
    const value = share + 1;
    const shortBits = highBit(left + 1);
    const shortValues = (2 << shortBits) - (left + 2);
    if (value < shortValues) position = putBits(position, value, shortBits);
    else position = putBits(position, value < 1 << shortBits ? value : value + shortValues, shortBits + 1);
    left -= share;
    for (let zeros = 3; share === 0 && zeros === 3; ) {
      for (zeros = 0; zeros < 3 && shares[symbol] === 0; zeros++) symbol++;
      position = putBits(position, zeros, 2);
    }
  }
  return byteAfter(position);
}

/**
 * Walks a decoder's table backward. A state here is the decoder's index plus the table's size. To step to a symbol,
 * low bits are shed until what is left is one of the symbol's ranks, which run from its share to twice that.
 */
export class FseEncoder {
  #state = 0;
  #distribution: Distribution = { accuracy: 0, shares: [] };
  /** The states, by symbol and then rank. */
  readonly #states = new Int32Array(MOST_STATES);
  /** By symbol: what to add to a rank to get its place in #states. */
  readonly #rankToPlace = new Int32Array(MOST_SYMBOLS);
  /** By symbol: what to add to a state so that bits 16 and up say how many bits it sheds. */
  readonly #shedBias = new Int32Array(MOST_SYMBOLS);

  load(distribution: Distribution): void {
    const { accuracy, shares } = distribution;
    const size = 1 << accuracy;
    const nextPlaces: number[] = [];
    for (let symbol = 0, place = 0; symbol < shares.length; symbol++) {
      const share = Math.abs(shares[symbol]);
      const mostBits = accuracy - highBit(share);
      this.#rankToPlace[symbol] = place - share;
      this.#shedBias[symbol] = (mostBits << 16) - (share << mostBits);
      nextPlaces.push(place);
      place += share;
    }
    spreadSymbols(distribution, symbolOfState);
    for (let index = 0; index < size; index++) this.#states[nextPlaces[symbolOfState[index]]++] = size + index;
    this.#distribution = distribution;
  }

  /** Starts with the last symbol, in the state that a decoder would need the most bits to leave. */
  begin(symbol: number): void {
    this.#state = this.#states[this.#rankToPlace[symbol] + Math.abs(this.#distribution.shares[symbol])];
  }

  /** Steps back to `symbol`, and writes the bits that lead a decoder on from there. */
  put(position: number, symbol: number): number {
    const state = this.#state;
    const bits = (state + this.#shedBias[symbol]) >> 16;
    this.#state = this.#states[(this.#rankToPlace[symbol] + (state >> bits)) | 0];
    return putBits(position, lowBits(state, bits), bits);
  }

  /** Writes the state in which a decoder starts. */
  putState(position: number): number {
    const { accuracy } = this.#distribution;
    return putBits(position, lowBits(this.#state, accuracy), accuracy);
  }
}

export const lowBits = (value: number, count: number): number => value & ~(-1 << count);
