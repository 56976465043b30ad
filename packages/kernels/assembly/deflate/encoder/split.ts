// Decides where blocks end: before a strip whose symbols differ enough from the block's to pay for codes of their own.
import { LONGEST_MATCH, SHORTEST_MATCH } from "../rfc1951";
import { writeBlock } from "./blocks";
import { entropyOf } from "./entropy";
import { job, STRIP } from "./job";
import { SEQUENCE_SIZE, SEQUENCES, SEQUENCES_SIZE, STRIP_COUNTS, TABLE_SIZE } from "./sequences";

/** A usual header, and what a strip's counts seem to gain by mere chance. */
const NEW_BLOCK_BITS: f32 = 700;
/** A strip of nothing but the shortest matches, and its closing literals. */
const STRIP_SEQUENCES_SIZE: u32 = ((STRIP + LONGEST_MATCH) / SHORTEST_MATCH + 1) * SEQUENCE_SIZE;

export const BLOCK_COUNTS = memory.data(TABLE_SIZE, 64);
const JOINT_COUNTS = memory.data(TABLE_SIZE, 64);
let blockEntropy: f32 = 0;

/** Puts the strip that was just parsed, from `start` and from the sequence `first`, into the open block or a new one. */
export function placeStrip(start: u32, first: u32): void {
  const alone = entropyOf(STRIP_COUNTS);
  if (start > job.blockStart) {
    if (joinBlock(alone)) return;
    writeBlock(job.blockStart, start, first, BLOCK_COUNTS, false);
    memory.copy(SEQUENCES, first, job.nextSequence - first);
    job.nextSequence -= first - SEQUENCES;
    job.blockStart = start;
  }
  memory.copy(BLOCK_COUNTS, STRIP_COUNTS, TABLE_SIZE);
  blockEntropy = alone;
}

/** False if the strip is better off alone, or the next would find no room for its sequences. */
function joinBlock(alone: f32): bool {
  if (job.nextSequence + STRIP_SEQUENCES_SIZE > SEQUENCES + SEQUENCES_SIZE) return false;
  for (let i: u32 = 0; i < TABLE_SIZE; i += 16) {
    v128.store(i, i32x4.add(v128.load(i, BLOCK_COUNTS), v128.load(i, STRIP_COUNTS)), JOINT_COUNTS);
  }
  const joint = entropyOf(JOINT_COUNTS);
  if (joint > blockEntropy + alone + NEW_BLOCK_BITS) return false;
  memory.copy(BLOCK_COUNTS, JOINT_COUNTS, TABLE_SIZE);
  blockEntropy = joint;
  return true;
}
