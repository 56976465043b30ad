import { blockCrc } from "../crc.ts";
import { BLOCK_MARK, BLOCK_UNIT, RUN_THRESHOLD } from "../format.ts";
import { type Bits, BitWriter } from "./bit-writer.ts";
import { writeBlock } from "./block-writer.ts";

const LONGEST_RUN = 255;

export interface CompressedBlocks extends Bits {
  crcs: number[];
}

/** Mostly one block; more where the input has so many runs of just four that shortening them makes it too long. */
export function compress(input: Uint8Array, { level }: { level: number }): CompressedBlocks {
  const bits = new BitWriter();
  const crcs: number[] = [];
  for (let rest = input; rest.length > 0; ) {
    const { block, consumed } = shortenRuns(rest, level * BLOCK_UNIT);
    const crc = blockCrc(rest.subarray(0, consumed));
    bits.writeMark(BLOCK_MARK, crc);
    writeBlock(bits, block);
    crcs.push(crc);
    rest = rest.subarray(consumed);
  }
  return { ...bits.finish(), crcs };
}

function shortenRuns(input: Uint8Array, largestBlock: number): { block: Uint8Array; consumed: number } {
  const block = new Uint8Array(Math.min(largestBlock, input.length * 2 + RUN_THRESHOLD));
  let length = 0;
  let at = 0;
  // Two places stay free: one for a run's count, and one for the end symbol in decoders that count it.
  for (let streak = 0, previous = 0; at < input.length && length < block.length - 2; ) {
    const byte = input[at++];
    streak = byte === previous ? streak + 1 : 1;
    block[length++] = previous = byte;
    if (streak < RUN_THRESHOLD) continue;
    for (; streak < LONGEST_RUN && at < input.length && input[at] === byte; at++) streak++;
    block[length++] = streak - RUN_THRESHOLD;
    streak = 0;
  }
  return { block: block.subarray(0, length), consumed: at };
}
