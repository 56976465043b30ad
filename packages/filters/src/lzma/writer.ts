import { createLzmaEncoder } from "@raft-archive/codecs/compressors/lzma";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { HEADER_SIZE } from "./header.ts";

export async function writeLzma(sink: Sink, { options, pace }: WriteContext): Promise<Encoder> {
  const encoder = await createLzmaEncoder(sink, { level: options.level, pace });
  // The size is not known in advance, which all ones say.
  const header = new Uint8Array(HEADER_SIZE).fill(0xff);
  header.set(encoder.properties);
  await sink.write(header);
  return encoder;
}
