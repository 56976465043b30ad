import { loadXxHash } from "@raft-archive/codecs/checksums/xxhash";
import { createBlockCompressor } from "@raft-archive/codecs/compressors/lz4-lzo";
import { uint32Bytes } from "@raft-archive/codecs/machinery/numbers";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { encodeLatin1 } from "@raft-archive/kit";
import { encodeDescriptor, STORED, WRITTEN_BLOCK_SIZE } from "./descriptor.ts";
import { FRAME_MAGIC } from "./magics.ts";

const END_MARK = 0;

export async function writeLz4(sink: Sink, { options: { level = 1, threads } }: WriteContext): Promise<Encoder> {
  const hash = await loadXxHash();
  const checksum = hash.xxh32();
  await sink.write(encodeLatin1(FRAME_MAGIC));
  await sink.write(encodeDescriptor(hash));
  const container = {
    format: "lz4" as const,
    blockSize: WRITTEN_BLOCK_SIZE,
    async emit(bytes: Uint8Array, body: Uint8Array) {
      checksum.update(bytes);
      await sink.write(uint32Bytes(body === bytes ? STORED + body.length : body.length));
      await sink.write(body);
    },
    async finish() {
      await sink.write(uint32Bytes(END_MARK));
      await sink.write(uint32Bytes(checksum.digest()));
    },
  };
  return createBlockCompressor(container, level, threads);
}
