import { ArchiveError, DEFAULT_LIMITS, Source } from "@raft-archive/core";
import { drain } from "@raft-archive/core/contract";
import { HEADER_SIZE } from "./header.ts";
import { decodeMember } from "./reader.ts";

const SAMPLE_SIZE = 512;
// Other bytes ask for a match from before the start long before this many are decoded.
const CONVINCING_SIZE = 128;

/** Settles an unusual header by decoding a sample, without consuming it. */
export async function startsToDecode(source: Source): Promise<boolean> {
  const sample = await source.peek(SAMPLE_SIZE);
  const coded = sample.subarray(HEADER_SIZE);
  // Zeros decode without fault, to zeros, but no encoder writes many.
  const zeroCount = coded.filter((byte) => byte === 0).length;
  if (zeroCount === coded.length || zeroCount > 8 + coded.length / 16) return false;
  const trial = new Source(sample);
  try {
    await drain(decodeMember(trial, { limits: DEFAULT_LIMITS, threads: 1 }));
    return trial.position === sample.length || trial.position >= CONVINCING_SIZE;
  } catch (error) {
    return error instanceof ArchiveError && error.code === "truncated" && sample.length >= CONVINCING_SIZE;
  }
}
