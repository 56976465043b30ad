import { createXzEncoder } from "@raft-archive/codecs/compressors/xz";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";

export function writeXz(sink: Sink, { options }: WriteContext): Promise<Encoder> {
  return createXzEncoder(sink, options);
}
