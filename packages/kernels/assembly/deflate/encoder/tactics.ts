// How the search judges matches, set anew for each strip from a sample of it. Costs are in quarters of a bit. The
// figures are those that gave the least output on sources, programs, logs, tables, fonts, sound and pixels.

import { addToWord, wordAt } from "../../shared/numbers";
import { END_OF_BLOCK } from "../rfc1951";
import { bitsPerLiteral } from "./entropy";
import { job } from "./job";

const BIT: i32 = 4;
/** However dull the data, literals share their code with the lengths, and so take more than a bit. */
const CHEAPEST_LITERAL: i32 = 6;
const USUAL_LITERAL: i32 = 18;
/** Text in an alphabet has cheaper literals than this. */
const DEAR_LITERAL: i32 = 23;
/** A match at a distance of one. Each doubling of the distance adds a bit. */
const NEAREST_MATCH: i32 = 22;
/** Low enough for any match to pass. */
const FREE_MATCH: i32 = -15 * BIT;
const TAB: u32 = 9;

/** For each level, how many links the search may follow for one match in usual data. */
const DEPTHS = memory.data<u16>([0, 0, 1, 2, 4, 8, 12, 24, 64, 256]);
const DEEPEST: i32 = 512;

/** A prime, so that the sample meets every field of records of a fixed size. */
const SAMPLE_STEP: u32 = 13;
const SAMPLE_SIZE: u32 = 512;
const SAMPLE_COUNTS = memory.data(4 * END_OF_BLOCK, 64);

@unmanaged
class Tactics {
  depth!: u32;
  withTriples!: bool;
  literalCost!: i32;
  matchCost!: i32;
  /** What it is worth, times eight, for a match to end a byte later, and what it costs to start a byte later. */
  gainedByte!: i32;
  lostByte!: i32;
}

export const tactics = changetype<Tactics>(memory.data(offsetof<Tactics>()));

export function chooseTactics(start: u32, end: u32, blockCounts: usize): void {
  takeSample(start, end);
  const byteCost = literalCostIn(SAMPLE_COUNTS);
  // The strip's bytes look cheap if they are mostly padding, and the block's literals do if matches leave few kinds.
  tactics.literalCost = start > job.blockStart ? max(byteCost, literalCostIn(blockCounts)) : byteCost;
  // A byte gained would probably have been in the next match, and a byte lost is a literal among matches. Neither is
  // cheap even where literals are, as each match has its symbols to pay for.
  tactics.gainedByte = 5 * max(tactics.literalCost, USUAL_LITERAL);
  tactics.lostByte = 9 * max(tactics.literalCost, USUAL_LITERAL);
  tactics.depth = depthFor(byteCost);
  // Records repeat at a few distances, which makes even the shortest matches cheap. In text they rarely pay.
  const isBinary = hasControlBytes();
  tactics.matchCost = isBinary ? FREE_MATCH : NEAREST_MATCH;
  tactics.withTriples = tactics.depth > 0 && (isBinary || tactics.literalCost >= DEAR_LITERAL);
}

function takeSample(start: u32, end: u32): void {
  const step = end - start > SAMPLE_SIZE * SAMPLE_STEP ? SAMPLE_STEP : 1;
  const sampleEnd = min(start + SAMPLE_SIZE * step, end);
  memory.fill(SAMPLE_COUNTS, 0, END_OF_BLOCK << 2);
  for (let at = start; at < sampleEnd; at += step) addToWord(SAMPLE_COUNTS, load<u8>(at), 1);
}

function literalCostIn(counts: usize): i32 {
  return max(i32(nearest(bitsPerLiteral(counts) * f32(BIT))), CHEAPEST_LITERAL);
}

/** Zeros do not count, as they also pad text in an archive. */
function hasControlBytes(): bool {
  for (let byte: u32 = 1; byte < TAB; byte++) if (wordAt(SAMPLE_COUNTS, byte) !== 0) return true;
  return false;
}

/** The less a byte says, the more places share each gram, and the further down a chain the best one lies. */
function depthFor(byteCost: i32): u32 {
  const usual = i32(load<u16>(job.level << 1, DEPTHS));
  // Padding says little too, but long matches cover it.
  if (byteCost >= USUAL_LITERAL || wordAt(SAMPLE_COUNTS, 0) > (SAMPLE_SIZE * 7) / 8) return usual;
  return min((usual * USUAL_LITERAL ** 3) / byteCost ** 3, DEEPEST);
}

/** @inline */
function distanceCost(distance: u32): i32 {
  return (31 - i32(clz(distance))) * BIT;
}

/** @inline */
export function beatsLiterals(length: u32, distance: u32): bool {
  return i32(length) * tactics.literalCost >= tactics.matchCost + distanceCost(distance);
}

/** Whether to give up a match for one that ends `gained` bytes later and starts `lost` bytes later. @inline */
export function isBetter(gained: i32, lost: i32, distance: u32, oldDistance: u32): bool {
  const worth = (gained * tactics.gainedByte - lost * tactics.lostByte) >> 3;
  return worth >= distanceCost(distance) - distanceCost(oldDistance) - 1;
}
