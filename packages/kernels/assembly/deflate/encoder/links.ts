// Links each position to the last one that starts with the same four bytes, or with others of the same hash.
//
// Linking is a pass of its own, ahead of the search. So it has no branch to mispredict, and the search can follow the
// links of any position in a match, not only those of its start.
import { read32 } from "../../shared/unaligned";
import { STRIP } from "./job";

/** How many bytes a link vouches for. */
export const GRAM: u32 = 4;
/** The link of a position that has no earlier one, or none this near. */
export const NO_LINK: u32 = 0xffff;

const HASH_BITS: u32 = 16;
const HEADS_SIZE: u32 = 4 << HASH_BITS;
/** For each hash, the stamp of its last position. */
const HEADS = memory.data(HEADS_SIZE, 64);

/** A window, a strip and the search's reach past the strip fit, so no link is overwritten while it is of use. */
const RING: u32 = 64 * 1024;
const LINKS = memory.data(2 * RING, 64);

// The same for three bytes, but only within the strip in hand, as these links are never followed further.
const TRIPLE_HASH_BITS: u32 = 14;
const TRIPLE_HEADS_SIZE: u32 = 4 << TRIPLE_HASH_BITS;
const TRIPLE_HEADS = memory.data(TRIPLE_HEADS_SIZE, 64);
const TRIPLE_LINKS = memory.data(2 * STRIP, 64);

const LAST_STAMP: u32 = 1 << 30;
/** A position's stamp is its address plus this. */
let epoch: u32 = 0;
/** The first position that has no link yet. */
let linked: u32 = 0;

/** Puts every earlier stamp out of reach, which is quicker than clearing them and has the same effect. */
export function startLinks(start: u32): void {
  let stamp = epoch + linked + NO_LINK;
  if (stamp > LAST_STAMP) {
    memory.fill(HEADS, 0, HEADS_SIZE);
    memory.fill(TRIPLE_HEADS, 0, TRIPLE_HEADS_SIZE);
    stamp = NO_LINK;
  }
  epoch = stamp - start;
  linked = start;
}

/** Links up to three positions more than asked for, and reads a gram at each. */
export function linkUpTo(end: u32): void {
  const offset = epoch;
  let at = linked;
  for (; at < end; at += 4) {
    link(at, offset);
    link(at + 1, offset);
    link(at + 2, offset);
    link(at + 3, offset);
  }
  linked = at;
}

/** Links at most a strip by three bytes. */
export function linkTriples(start: u32, end: u32): void {
  const offset = epoch;
  for (let at = start; at < end; at++) {
    const slot = hashOf(read32(at) << 8, TRIPLE_HASH_BITS) << 2;
    store<u16>((at & (STRIP - 1)) << 1, min(at + offset - load<u32>(slot, TRIPLE_HEADS), NO_LINK), TRIPLE_LINKS);
    store<u32>(slot, at + offset, TRIPLE_HEADS);
  }
}

/** @inline */
function link(at: u32, offset: u32): void {
  const slot = hashOf(read32(at), HASH_BITS) << 2;
  const stamp = at + offset;
  store<u16>((at & (RING - 1)) << 1, min(stamp - load<u32>(slot, HEADS), NO_LINK), LINKS);
  store<u32>(slot, stamp, HEADS);
}

/** The multiplier is 2^32 over the golden ratio, which spreads similar words far apart. @inline */
function hashOf(word: u32, bits: u32): u32 {
  return (word * 0x9e3779b1) >> (32 - bits);
}

/** How far back the position's link leads. Within a window's size, it stays inside this input. @inline */
export function linkAt(at: u32): u32 {
  return load<u16>((at & (RING - 1)) << 1, LINKS);
}

/** @inline */
export function tripleLinkAt(at: u32): u32 {
  return load<u16>((at & (STRIP - 1)) << 1, TRIPLE_LINKS);
}
