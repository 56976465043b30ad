import { createBzip2Encoder } from "@raft-archive/codecs/compressors/bzip2";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";

export function writeBzip2(sink: Sink, { options }: WriteContext): Promise<Encoder> {
  return createBzip2Encoder(sink, options);
}
