// A list of bytes, the most recently used first.
import { STRIDE } from "../shared/copy";

export const RECENT: usize = memory.data(256, 16);

/** Moves the byte of this rank to the front, and returns it. @inline */
export function promote(rank: u32): u32 {
  const byte = u32(load<u8>(rank, RECENT));
  if (ASC_FEATURE_SIMD) {
    // Whole aligned vectors are stored, so that the next call's loads find them in the store buffer.
    let carried = i8x16.splat(i8(byte));
    let at = RECENT;
    for (; at + STRIDE <= RECENT + rank; at += STRIDE) {
      const bytes = v128.load(at);
      v128.store(at, shiftedIn(carried, bytes));
      carried = bytes;
    }
    const bytes = v128.load(at);
    const stays = i8x16.gt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(rank & 15)));
    v128.store(at, v128.bitselect(bytes, shiftedIn(carried, bytes), stays));
  } else {
    for (let at = RECENT + rank; at > RECENT; at--) store<u8>(at, load<u8>(at - 1));
    store<u8>(RECENT, byte);
  }
  return byte;
}

/** `bytes` moved up by one, with the last of `before` in front. @inline */
function shiftedIn(before: v128, bytes: v128): v128 {
  return i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}
