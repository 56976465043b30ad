import { concat, pace } from "@raft-archive/core/contract";
import type { Compressed } from "../../../threads/courier.ts";
import type { Effort } from "../levels.ts";
import { codeChunks } from "./chunks.ts";
import { Compressor } from "./compressor.ts";

export interface Settings {
  effort: Effort;
  /** An LZMA stream with an end marker, or LZMA2 chunks without an end byte. */
  framing: "lzma" | "lzma2";
}

const ADDED_AT_ONCE = 1024 * 1024;

export async function compress(block: Uint8Array, { effort, framing }: Settings): Promise<Compressed> {
  const compressor = await Compressor.open(effort, block.length);
  for (let at = 0; at < block.length; at += ADDED_AT_ONCE) {
    compressor.add(block.subarray(at, at + ADDED_AT_ONCE));
    await pace();
  }
  const compressed =
    framing === "lzma2" ? concat(await codeChunks(compressor, block, pace)) : await codeStream(compressor, pace);
  compressor.close();
  return { compressed, block };
}

async function codeStream(compressor: Compressor, pace: () => unknown): Promise<Uint8Array> {
  while (compressor.position < compressor.end) {
    compressor.advance(compressor.end);
    await pace();
  }
  return compressor.finishWithMarker();
}
