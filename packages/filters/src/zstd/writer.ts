import { createZstdEncoder } from "@raft-archive/codecs/compressors/zstd/encoder";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import type { Indexing } from "@raft-archive/core/contract";

export function writeZstd(sink: Sink, { options }: WriteContext): Promise<Encoder> {
  return createZstdEncoder(sink, options);
}

export const indexing: Indexing = {
  write: async (...args) => (await import("./seekable-writer.ts")).writeSeekable(...args),
};
