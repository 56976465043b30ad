// Compresses to zstd, lz4 and LZO, which share their match finders. @fallback
//
// The host calls `start`, makes room, puts the data at DATA, and calls `encode` for one stretch after another.
import { COPY_SLACK } from "../shared/copy";
import { MAX_OFFSET } from "../shared/lz4";
import { FAR_DISTANCE } from "../shared/lzo";
import { MAX_BLOCK_SIZE } from "../shared/rfc8878";
import { DATA, MATCHES } from "./layout";
import { putLz4End, putLz4Matches } from "./lz4";
import { putLzoEnd, putLzoMatches } from "./lzo";
import { findMatches, startSearch } from "./search/index";
import { Format, format, LENGTH, MATCH_SIZE, START, setRules } from "./search/matches";
import { forgetOffsets, putZstdBlock } from "./zstd/block";

export { DATA } from "./layout";
export { prime } from "./search/index";

/** The most that one call takes. */
export const STRETCH: usize = MAX_BLOCK_SIZE;
/**
 * The output needs the data's size, a sixteenth of that, and this. A zstd block is tried in place before it is known to
 * shrink, and at worst takes 11 bytes for a match of 4.
 */
export const OUTPUT_MARGIN: usize = 3 * MAX_BLOCK_SIZE;

/** Where the literals start that lz4 or LZO has not written yet. */
let covered: usize = 0;

/** Returns where the output goes. Only zstd has a `windowSize` to choose. */
export function start(
  target: Format,
  strategy: i32,
  keyLength: u32,
  hashBits: u32,
  depth: u32,
  windowSize: usize,
  dataSize: usize,
): usize {
  const reach = target === Format.Zstd ? windowSize - 1 : target === Format.Lz4 ? MAX_OFFSET : FAR_DISTANCE;
  setRules(target, reach, keyLength, hashBits);
  forgetOffsets();
  covered = DATA;
  return startSearch(strategy, hashBits, depth, dataSize, (DATA + dataSize + 2 * COPY_SLACK) & ~(COPY_SLACK - 1));
}

/** Encodes the data from `from` to `to`, and returns the next free byte. `isLast` ends the frame or the block. */
export function encode(output: usize, from: usize, to: usize, isLast: bool): usize {
  if (format === Format.Zstd) return putZstdBlock(output, from, to, isLast);
  const isLz4 = format === Format.Lz4;
  const matchesEnd = findMatches(from, to);
  const end = isLz4 ? putLz4Matches(output, covered, matchesEnd) : putLzoMatches(output, covered, matchesEnd);
  const lastMatch = matchesEnd - MATCH_SIZE;
  if (matchesEnd > MATCHES) covered = load<usize>(lastMatch, START) + load<usize>(lastMatch, LENGTH);
  if (!isLast) return end;
  return isLz4 ? putLz4End(end, covered, to - covered) : putLzoEnd(end, covered, to - covered);
}
