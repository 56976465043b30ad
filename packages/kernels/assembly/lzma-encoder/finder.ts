// Indexes the data address by address, and lists the earlier places that each resembles.
// Tables hold stamps, which are addresses plus an origin. So the data can slide without a change to them, and the zero
// of an empty cell is too far back to be used.
import { COPY_SLACK } from "../shared/copy";
import { setWord, wordAt } from "../shared/numbers";
import { read32, read64 } from "../shared/unaligned";

export const MAX_MATCH: u32 = 273;
const HASHED_BYTES: u32 = 4;
const HASH_MULTIPLIER: u32 = 0x9e3779b1;
const PAIR_HASH_BITS: u32 = 10;
const TRIPLE_HASH_BITS: u32 = 16;
/** Addresses stay below 2 ** 30, so with an origin of little over this no stamp wraps. */
const HIGHEST_ORIGIN: u32 = u32(1) << 31;

/** The matches of the last `find`, each longer than the one before. */
export const LENGTHS: usize = memory.data(4 * MAX_MATCH, 4);
export const DISTANCES: usize = memory.data(4 * MAX_MATCH, 4);
let count: u32 = 0;

export let dataStart: usize = 0;
export let dataEnd: usize = 0;
/** The next address to be indexed. */
export let indexed: usize = 0;
/** A match this long is taken without looking for a better one. */
export let niceLength: u32 = 0;
export let usesTrees: bool = false;

// The latest place for each hash of two, three and four bytes, and what each place within reach leads on to.
let pairs: usize = 0;
let triples: usize = 0;
let heads: usize = 0;
let links: usize = 0;
let hashShift: u32 = 0;
let origin: u32 = 0;
let reach: u32 = 0;
let depth: u32 = 0;

/** Lays out the tables from `start` on, and the data behind them. `dictionarySize` is a power of two. */
export function layOutFinder(start: usize, dictionarySize: u32, trees: bool): void {
  usesTrees = trees;
  reach = dictionarySize;
  hashShift = clz(dictionarySize / 4) + 1;
  pairs = start;
  triples = pairs + (4 << PAIR_HASH_BITS);
  heads = triples + (4 << TRIPLE_HASH_BITS);
  links = heads + dictionarySize;
  dataStart = dataEnd = indexed = links + dictionarySize * (trees ? 8 : 4) + COPY_SLACK;
}

/** Memory from `usedEnd` on is still zero. A link is written before it can be read, so those are not cleared. */
export function startFinder(nice: u32, searchDepth: u32, firstOrigin: u32, usedEnd: usize): void {
  if (usedEnd > pairs) memory.fill(pairs, 0, min(links, usedEnd) - pairs);
  niceLength = nice;
  depth = searchDepth;
  origin = max(firstOrigin, reach);
}

export function addData(length: usize): void {
  dataEnd += length;
}

/** Drops the first `size` bytes. */
export function slideData(size: usize): void {
  memory.copy(dataStart, dataStart + size, dataEnd - dataStart - size);
  dataEnd -= size;
  indexed -= size;
  origin += u32(size);
  if (origin <= HIGHEST_ORIGIN) return;
  // A whole number of dictionaries is taken off, as a stamp's low bits are its place among the links.
  const drop = (origin - reach) & ~(reach - 1);
  origin -= drop;
  for (let cell = pairs; cell < dataStart; cell += 4) store<u32>(cell, max(load<u32>(cell), drop) - drop);
}

/** Lists the matches at the next address, passes it, and returns how many there are. */
export function find(): u32 {
  const at = indexed;
  count = 0;
  index(true);
  if (count > 0 && wordAt(LENGTHS, count - 1) === niceLength) {
    setWord(LENGTHS, count - 1, lengthAt(at, wordAt(DISTANCES, count - 1)));
  }
  return count;
}

/** Passes the rest of a match of which the first bytes were passed by `find`. */
export function skipTo(end: usize, distance: u32): void {
  // A match that overlaps itself repeats one pattern, so only its last round is indexed, and the places that can
  // see past its end. After a match of full length the pattern most likely goes on.
  const tail = u32(end - indexed) >= MAX_MATCH - 2 ? 1 : niceLength;
  indexed = max(indexed, end - distance - tail);
  while (indexed < end) index(false);
}

/** How long a match at `at` with this distance can be. @inline */
export function lengthAt(at: usize, distance: u32): u32 {
  return at - dataStart > usize(distance)
    ? commonLength(at - distance - 1, at, 0, min(MAX_MATCH, u32(dataEnd - at)))
    : 0;
}

/** How far two places agree, up to `longest`, when `known` bytes do. It reads up to 8 bytes further. @inline */
function commonLength(earlier: usize, at: usize, known: u32, longest: u32): u32 {
  let length = known;
  do {
    const difference = read64(earlier + length) ^ read64(at + length);
    if (difference !== 0) return min(length + (u32(ctz(difference)) >> 3), longest);
    length += 8;
  } while (length < longest);
  return longest;
}

/** @inline */
function note(length: u32, back: u32): void {
  setWord(LENGTHS, count, length);
  setWord(DISTANCES, count++, back - 1);
}

/** @inline */
function index(isListing: bool): void {
  const at = indexed++;
  const longest = min(niceLength, u32(dataEnd - at));
  if (longest < HASHED_BYTES) return;
  const word = read32(at);
  const stamp = u32(at) + origin;
  const head = exchange(heads, (word * HASH_MULTIPLIER) >> hashShift, stamp);
  const pair = exchange(pairs, ((word << 16) * HASH_MULTIPLIER) >> (32 - PAIR_HASH_BITS), stamp);
  const triple = exchange(triples, ((word << 8) * HASH_MULTIPLIER) >> (32 - TRIPLE_HASH_BITS), stamp);
  let best = longest;
  if (isListing) {
    best = consider(at, stamp - pair, 1, longest);
    if (triple !== pair) best = consider(at, stamp - triple, best, longest);
  }
  if (usesTrees) insertInTree(at, head, best, longest);
  else insertInChain(at, head, best, longest);
}

/** @inline */
function exchange(table: usize, slot: u32, stamp: u32): u32 {
  const earlier = wordAt(table, slot);
  setWord(table, slot, stamp);
  return earlier;
}

/** Notes the place `back` bytes back if it matches more than `best`, and returns the longer length. @inline */
function consider(at: usize, back: u32, best: u32, longest: u32): u32 {
  if (back >= reach) return best;
  const length = commonLength(at - back, at, 0, longest);
  if (length > best) note(length, back);
  return max(length, best);
}

/** Each place links to the one before it with the same hash. Quick to build, slow to search. @inline */
function insertInChain(at: usize, head: u32, toBeat: u32, longest: u32): void {
  const here = u32(at) + origin;
  setWord(links, here & (reach - 1), head);
  let best = toBeat;
  for (let tries = depth, stamp = head; tries > 0 && best < longest && here - stamp < reach; tries--) {
    const back = here - stamp;
    stamp = wordAt(links, stamp & (reach - 1));
    if (load<u8>(at - back + best) === load<u8>(at + best)) best = consider(at, back, best, longest);
  }
}

/** A place's two children: the smaller, and a word on the larger. @inline */
function nodeOf(stamp: u32): usize {
  return links + ((stamp & (reach - 1)) << 3);
}

/**
 * The places with one hash form a search tree, sorted by the bytes that follow them, with the latest at the root.
 * The walk that finds a place's closest neighbours also splits the tree into that place's two children.
 */
function insertInTree(at: usize, head: u32, toBeat: u32, longest: u32): void {
  const here = u32(at) + origin;
  // The cells that await the next smaller and the next larger place, and how far the last such place agreed.
  let smallerCell = nodeOf(here);
  let largerCell = smallerCell + 4;
  let smallerLength: u32 = 0;
  let largerLength: u32 = 0;
  let best = toBeat;
  for (let tries = depth, stamp = head; tries > 0 && here - stamp < reach; tries--) {
    const earlier = at - (here - stamp);
    const node = nodeOf(stamp);
    // Both are fetched now, so that the wait for memory overlaps the comparison.
    const smallerChild = load<u32>(node);
    const largerChild = load<u32>(node, 4);
    const length = commonLength(earlier, at, min(smallerLength, largerLength), longest);
    if (length > best) {
      best = length;
      note(length, here - stamp);
    }
    if (length === longest) {
      // As far as the tree can tell the two are equal, so the new one takes the old one's place.
      store<u32>(smallerCell, smallerChild);
      store<u32>(largerCell, largerChild);
      return;
    }
    if (load<u8>(earlier + length) < load<u8>(at + length)) {
      store<u32>(smallerCell, stamp);
      smallerCell = node + 4;
      smallerLength = length;
      stamp = largerChild;
    } else {
      store<u32>(largerCell, stamp);
      largerCell = node;
      largerLength = length;
      stamp = smallerChild;
    }
  }
  store<u32>(smallerCell, 0);
  store<u32>(largerCell, 0);
}
