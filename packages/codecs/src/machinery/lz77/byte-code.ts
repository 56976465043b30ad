import { allocate, COPY_SLACK, WideBytes } from "./copy.ts";
import { createFinder } from "./finders.ts";
import type { Batch, Effort, MatchRules } from "./matches.ts";

/** A format that writes literals and matches in turn, in whole bytes. Each method returns the next free byte. */
export interface ByteCode extends MatchRules {
  /** Writes each match with the literals before it. */
  putMatches(block: WideBytes, batch: Batch, output: WideBytes, to: number): number;
  putEnd(literals: Uint8Array, output: WideBytes, to: number): number;
}

// Kept between blocks, since touching fresh memory costs about as much as filling it.
let output = allocate(0);

/** One independent block. It is longer than `block` if that does not compress. */
export function encodeBlock(block: Uint8Array, code: ByteCode, effort: Effort): Uint8Array {
  const worstSize = block.length + (block.length >> 4) + 16;
  if (output.bytes.length < worstSize + COPY_SLACK) output = allocate(worstSize);
  const wideBlock = new WideBytes(block);
  let size = 0;
  const tailStart = createFinder(block, code, effort).find(0, block.length, (batch) => {
    size = code.putMatches(wideBlock, batch, output, size);
  });
  return output.bytes.slice(0, code.putEnd(block.subarray(tailStart), output, size));
}
