import { type Distribution, damaged, highBit, MIN_ACCURACY, spreadSymbols } from "../format.ts";
import { type BlockCursor, bitsAt } from "./block-input.ts";

// A state of a decoding table is packed into one integer, and these unpack it.
export const stateBitsOf = (state: number): number => state & 15;
export const extraBitsOf = (state: number): number => (state >> 4) & 31;
export const symbolOf = (state: number): number => (state >> 9) & 63;
/** The index of the next state, before the state bits are added. */
export const successorOf = (state: number): number => state >> 15;

const symbols = new Uint8Array(512);
const nextRanks = new Uint16Array(64);

export function readDistribution(cursor: BlockCursor, symbolCount: number, maxAccuracy: number): Distribution {
  let position = cursor.at * 8;
  const read = (count: number): number => {
    if (position + count > cursor.end * 8) throw damaged("an FSE table is longer than its block");
    position += count;
    return bitsAt(position - count, count);
  };
  const accuracy = read(4) + MIN_ACCURACY;
  if (accuracy > maxAccuracy) throw damaged("an FSE table is too large");
  const shares: number[] = [];
  for (let left = 1 << accuracy; left > 0; ) {
    // Values go up to left + 1. The lowest ones use up the spare codes by being a bit shorter.
    const shortBits = highBit(left + 1);
    const shortValues = (2 << shortBits) - (left + 2);
    let value = read(shortBits);
    if (value >= shortValues && read(1) === 1) value += (1 << shortBits) - shortValues;
    shares.push(value - 1);
    left -= Math.abs(value - 1);
    for (let zeros = 3; value === 1 && zeros === 3 && shares.length <= symbolCount; ) {
      zeros = read(2);
      for (let i = 0; i < zeros; i++) shares.push(0);
    }
    if (shares.length > symbolCount) throw damaged("an FSE table has too many symbols");
  }
  cursor.at = (position + 7) >> 3;
  return { accuracy, shares };
}

/** Fills `table` from index `first` on. */
export function buildStates(
  distribution: Distribution,
  table: Int32Array,
  first: number,
  extraBits?: Uint8Array,
): void {
  const { accuracy, shares } = distribution;
  const size = 1 << accuracy;
  spreadSymbols(distribution, symbols);
  for (let symbol = 0; symbol < shares.length; symbol++) nextRanks[symbol] = Math.abs(shares[symbol]);
  for (let index = 0; index < size; index++) {
    const symbol = symbols[index];
    const rank = nextRanks[symbol]++;
    const stateBits = accuracy - highBit(rank);
    const successor = first + (rank << stateBits) - size;
    table[first + index] = (successor << 15) | (symbol << 9) | ((extraBits?.[symbol] ?? 0) << 4) | stateBits;
  }
}
