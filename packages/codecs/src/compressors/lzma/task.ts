import { concat, Operation } from "@raft-archive/core/internal";
import { codeChunks } from "./encode/chunks.ts";
import { Compressor } from "./encode/compressor.ts";
import type { Effort } from "./levels.ts";

export interface Settings {
  effort: Effort;
  /** An LZMA stream with an end marker, or LZMA2 chunks without an end byte. */
  framing: "lzma" | "lzma2";
}

export async function compress(block: Uint8Array, { effort, framing }: Settings): Promise<Uint8Array> {
  const compressor = new Compressor(block, block.length, effort);
  // A block is seconds of work, and where there are no threads it shares the caller's event loop.
  const operation = new Operation({});
  if (framing === "lzma2") return concat(await codeChunks(compressor, () => operation.pace()));
  while (compressor.position < block.length) {
    compressor.advance(block.length);
    await operation.pace();
  }
  return compressor.finishWithMarker();
}
