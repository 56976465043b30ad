// Decodes one bzip2 block, from just past its checksum, in steps of a few milliseconds. @fallback
//
// A call that ends with `bitPosition` past the input's end has only found that the input is too short.
import { refuse } from "../shared/decoder";
import { moveTo, position } from "./bits";
import { origin, randomised, readHeader } from "./header";
import { INPUT } from "./layout";
import { startRuns } from "./runs";
import { blockLength, hasEnded, readGroup, startSymbols } from "./symbols";
import { followPieces, joinPieces, linkRows } from "./unsort";

export { reasonLength, reasonStart } from "../shared/decoder";
export { freeMemory } from "../shared/memory";
export { BLOCK, INPUT, INPUT_MARGIN, INPUT_SIZE, OUTPUT } from "./layout";
export { expandRuns, hasMoreOutput } from "./runs";

/** `largestLength` is LARGEST_BLOCK at most. */
export function startBlock(firstBit: usize, inputSize: usize, largestLength: u32): bool {
  moveTo((INPUT << 3) + firstBit);
  startSymbols(largestLength);
  return readHeader((INPUT + inputSize) << 3);
}

/** Reads groups until the block ends or one would start after the input's byte `lastStart`. False for damage. */
export function readGroups(lastStart: usize): bool {
  while (!hasEnded && position <= (INPUT + lastStart) << 3) {
    if (!readGroup()) return false;
  }
  return !hasEnded || origin < blockLength || refuse("a block starts outside itself");
}

export function bitPosition(): usize {
  return position - (INPUT << 3);
}

/** 0 until the block's end has been read. */
export function finalLength(): u32 {
  return hasEnded ? blockLength : 0;
}

export function isRandomised(): bool {
  return randomised;
}

export function link(): void {
  linkRows(blockLength);
}

/** Leaves the block at BLOCK, ready for `expandRuns`. */
export function unsort(): void {
  followPieces(blockLength, origin);
  joinPieces(blockLength, origin);
  startRuns(blockLength);
}
