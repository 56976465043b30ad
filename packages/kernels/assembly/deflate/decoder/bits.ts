// The careful way to read bits, which never looks past the input.
//
// Each step reads one whole item, of at most 48 bits, or nothing. If the input runs out first, the bits wait in the
// state. They are then all part of that item, so no byte past the end of the stream is ever kept.
import { cursor, state } from "./state";

const ENOUGH_BITS: u32 = 48;

/** Takes input until any item fits. It stops short of 64 bits, as the fast loop needs. */
export function refill(): void {
  while (state.bitCount < ENOUGH_BITS && cursor.input < cursor.inputEnd) {
    state.bits |= u64(load<u8>(cursor.input++)) << state.bitCount;
    state.bitCount += 8;
  }
}

export function has(count: u32): bool {
  refill();
  return state.bitCount >= count;
}

export function drop(count: u32): void {
  state.bits >>= count;
  state.bitCount -= count;
}

export function take(count: u32): u32 {
  const value = u32(state.bits) & ((1 << count) - 1);
  drop(count);
  return value;
}

/** Returns the whole bytes that are unused to the input, as far as they came from this call's, which began at `start`. */
export function giveBack(start: usize): void {
  const bytes = min(state.bitCount >> 3, u32(cursor.input - start));
  cursor.input -= bytes;
  state.bitCount -= bytes << 3;
  state.bits &= (u64(1) << state.bitCount) - 1;
}
