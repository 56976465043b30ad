// Links each address to the one before it with the same hash, and weighs the places along that chain. A match is worth
// the bits of the literals that it replaces, less those of its offset, and gives way to a better one a little later.
import { NEAR_DISTANCE } from "../../shared/lzo";
import { highBit } from "../../shared/numbers";
import { RECENT_VALUES } from "../../shared/rfc8878";
import { read64 } from "../../shared/unaligned";
import { DATA, LATEST, MATCHES } from "../layout";
import {
  Format,
  format,
  keyMixer,
  matchEnd,
  matchStart,
  maxOffset,
  note,
  repeatsAt,
  SHORTEST_MATCH,
  slotOf,
  stepAfter,
} from "./matches";

const PATIENCE_BITS: usize = 8;
/** How many later starts are tried against a match. */
const LOOKAHEAD: usize = 2;

/** A ring of links, by address. A link is written before it can be read, so the ring is never cleared. */
let ring: usize = 0;
let ringMask: usize = 0;
let linked: usize = 0;
let depth: u32 = 0;
/** A match this long ends the search. */
let longEnough: usize = 0;
/** A literal costs 2 to this power, in bits. */
let literalShift: i32 = 0;
let lastOffset: usize = 0;
let offsetBeforeLast: usize = 0;
// The match that `weigh` chose.
let bestEnd: usize = 0;
let bestOffset: usize = 0;

/** Puts the ring at `start`, and returns where it ends. */
export function startChains(start: usize, dataSize: usize, searchDepth: u32): usize {
  const linkCount: usize = 2 << highBit(u32(min(maxOffset, dataSize)) | 1);
  ring = start;
  ringMask = linkCount - 1;
  linked = DATA;
  depth = searchDepth;
  longEnough = min<usize>(64 + 4 * depth, 1024);
  // For zstd this is less than a literal really takes, since a byte that one match leaves is often covered by the next.
  literalShift = format === Format.Zstd ? 2 : 3;
  lastOffset = 1;
  offsetBeforeLast = 1;
  return start + 4 * linkCount;
}

/** @inline */
function linkOf(at: usize): usize {
  return ring + ((at & ringMask) << 2);
}

/** @inline */
function linkUpTo(end: usize): void {
  const mixer = keyMixer();
  for (let at = linked; at < end; at++) {
    const slot = slotOf(read64(at), mixer);
    store<usize>(linkOf(at), load<usize>(slot, LATEST));
    store<usize>(slot, at, LATEST);
  }
  linked = max(linked, end);
}

export function searchChains(from: usize, lastStart: usize, end: usize): usize {
  let match = MATCHES;
  let covered = from;
  for (let at = from; at <= lastStart; ) {
    let worth = weigh(at, end, 0);
    if (worth === 0) {
      at += stepAfter(at - covered, PATIENCE_BITS);
      continue;
    }
    for (let next = at + 1; next <= min(at + LOOKAHEAD, lastStart) && bestEnd - at < longEnough; next++) {
      const toBeat = worth + ((1 << literalShift) - 1) * i32(next - at);
      const nextWorth = weigh(next, end, toBeat);
      if (nextWorth > toBeat) {
        worth = nextWorth;
        at = next;
      }
    }
    match = note(match, matchStart(at, bestOffset, covered), bestEnd, bestOffset);
    if (bestOffset !== lastOffset) offsetBeforeLast = lastOffset;
    lastOffset = bestOffset;
    covered = bestEnd;
    at = covered;
  }
  return match;
}

/** How many bits more than the nearest one this offset costs. @inline */
function costOf(offset: usize): i32 {
  if (format === Format.Zstd) return highBit(u32(offset) + RECENT_VALUES);
  return format === Format.Lzo && offset > NEAR_DISTANCE ? 8 : 0;
}

/** Chooses the best match at `at` if it is worth more than `toBeat`, and returns the higher of the two worths. */
function weigh(at: usize, end: usize, toBeat: i32): i32 {
  let best = toBeat;
  if (format === Format.Zstd) {
    if (repeatsAt(at, lastOffset)) best = offer(at, lastOffset, 0, end, best);
    if (repeatsAt(at, offsetBeforeLast)) best = offer(at, offsetBeforeLast, 1, end, best);
  }
  linkUpTo(at + 1);
  let offset = at - load<usize>(linkOf(at));
  for (let left = depth; left > 0 && offset <= maxOffset; left--) {
    const cost = costOf(offset);
    const needed = max(usize((best + cost) >> literalShift) + 1, SHORTEST_MATCH);
    if (at + needed > end || needed > longEnough) break;
    // Most candidates fail on the last bytes that they would need to win, so those are compared first.
    if (repeatsAt(at + needed - 4, offset) && repeatsAt(at, offset)) best = offer(at, offset, cost, end, best);
    offset = at - load<usize>(linkOf(at - offset));
  }
  return best;
}

/** @inline */
function offer(at: usize, offset: usize, cost: i32, end: usize, toBeat: i32): i32 {
  const stop = matchEnd(at + SHORTEST_MATCH, offset, end);
  const worth = (i32(stop - at) << literalShift) - cost;
  if (worth <= toBeat) return toBeat;
  bestEnd = stop;
  bestOffset = offset;
  return worth;
}
