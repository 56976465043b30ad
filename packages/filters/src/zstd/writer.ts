import { createZstdEncoder } from "@raft-archive/codecs/compressors/zstd/encoder";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";

export function writeZstd(sink: Sink, { options }: WriteContext): Promise<Encoder> {
  return createZstdEncoder(sink, options);
}
