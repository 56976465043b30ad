// Turns data into LZMA packets. @fallback
//
// Memory holds the literals' probabilities, the finder's tables, the data, and last the output, which the host grows.
import { COPY_SLACK } from "../shared/copy";
import { END_MARKER, LITERAL_TREE_SIZE, MIN_MATCH } from "../shared/lzma";
import { freeMemory } from "../shared/memory";
import { dataEnd, dataStart, layOutFinder, MAX_MATCH, slideData, startFinder, usesTrees } from "./finder";
import { putLazily } from "./lazy-parser";
import { PREVIOUS_BYTE_BITS, putPacket, resetModel } from "./packets";
import { forgetPlan, HORIZON, putCheapest } from "./priced-parser";
import { CLOSING_BYTES, output, startRange } from "./range";

export { addData } from "./finder";
export { resetModel } from "./packets";
export { finishRange, moveOutput, startRange } from "./range";

/** How much data a parser may read past the packet that it codes. */
export const LOOKAHEAD: u32 = HORIZON + 2 * MAX_MATCH;
/** One call codes packets that start within this much data, a few milliseconds of work. */
const STRIDE: usize = 4096;
/** The room that the output needs before a call, as no packet takes over 20 bytes. */
export const OUTPUT_MARGIN: usize = STRIDE * 32;

/** The next byte to be coded. */
let next: usize = 0;
let outputStart: usize = 0;

/** Returns where the output starts. The data starts at `position`. */
export function layOut(dictionarySize: u32, thorough: bool, capacity: usize): usize {
  layOutFinder(freeMemory() + (LITERAL_TREE_SIZE << PREVIOUS_BYTE_BITS), dictionarySize, thorough);
  next = dataStart;
  outputStart = dataStart + capacity + COPY_SLACK;
  return outputStart;
}

/** Call once the memory has grown from `usedEnd`. */
export function start(niceLength: u32, depth: u32, origin: u32, usedEnd: usize): void {
  startFinder(niceLength, depth, origin, usedEnd);
  resetModel();
  forgetPlan();
  startRange(outputStart);
}

export function position(): usize {
  return next;
}

export function endOfData(): usize {
  return dataEnd;
}

export function endOfOutput(): usize {
  return output;
}

/** Codes packets until they reach `end` or would finish as `mostOutput` bytes, but for one stride at most. */
export function advance(end: usize, mostOutput: usize): void {
  const strideEnd = min(end, next + STRIDE);
  while (next < strideEnd && output + CLOSING_BYTES - outputStart < mostOutput) {
    const length = usesTrees ? putCheapest(next) : putLazily(next);
    next += length;
  }
}

export function putEndMarker(): void {
  putPacket(next, MIN_MATCH, END_MARKER);
}

/** Drops the data that is more than `kept` bytes behind, in multiples of 16 so that the rest keeps its contexts. */
export function slide(kept: usize): void {
  const size = (next - dataStart - kept) & ~15;
  slideData(size);
  next -= size;
}
