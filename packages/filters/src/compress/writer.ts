import { createLzwEncoder } from "@raft-archive/codecs/compressors/lzw";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { CLEARABLE } from "./header.ts";

export async function writeCompress(sink: Sink, { options: { level = 9 } }: WriteContext): Promise<Encoder> {
  // Level 1 gives ten bits, not nine, because decoders disagree on what nine means.
  const widest = Math.min(9 + level, 16);
  await sink.write(Uint8Array.of(0x1f, 0x9d, CLEARABLE | widest));
  return createLzwEncoder(sink, widest);
}
