import { loadXxHash } from "@raft-archive/codecs/checksums/xxhash";
import { createBlockCompressor } from "@raft-archive/codecs/compressors/lz4-lzo";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { viewOf } from "@raft-archive/core/internal";
import { encodeDescriptor, STORED, WRITTEN_BLOCK_SIZE } from "./descriptor.ts";
import { FRAME_MAGIC } from "./magics.ts";

const END_MARK = 0;

export async function writeLz4(sink: Sink, { options: { level = 1, threads } }: WriteContext): Promise<Encoder> {
  const hash = await loadXxHash();
  const checksum = hash.xxh32();
  const writeUint32 = async (value: number): Promise<void> => {
    const bytes = new Uint8Array(4);
    viewOf(bytes).setUint32(0, value, true);
    await sink.write(bytes);
  };
  await sink.write(Uint8Array.from(FRAME_MAGIC, (character) => character.charCodeAt(0)));
  await sink.write(encodeDescriptor(hash));
  const container = {
    format: "lz4" as const,
    blockSize: WRITTEN_BLOCK_SIZE,
    async emit(bytes: Uint8Array, body: Uint8Array) {
      checksum.update(bytes);
      await writeUint32(body === bytes ? STORED + body.length : body.length);
      await sink.write(body);
    },
    async finish() {
      await writeUint32(END_MARK);
      await writeUint32(checksum.digest());
    },
  };
  return createBlockCompressor(container, level, threads);
}
