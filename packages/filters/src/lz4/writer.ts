import { loadXxHash } from "@raft-archive/codecs/checksums/xxhash";
import { lz4Task } from "@raft-archive/codecs/compressors/lz4";
import { createBlockEncoder } from "@raft-archive/codecs/threads";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { viewOf } from "@raft-archive/core/internal";
import { Workers } from "@raft-archive/threads";
import { encodeDescriptor, STORED, WRITTEN_BLOCK_SIZE } from "./descriptor.ts";
import { FRAME_MAGIC } from "./magics.ts";

const END_MARK = 0;

export async function writeLz4(sink: Sink, { options: { level = 1, threads } }: WriteContext): Promise<Encoder> {
  const hash = await loadXxHash();
  const checksum = hash.xxh32();
  const workers = new Workers(lz4Task, { threads });
  const writeUint32 = async (value: number): Promise<void> => {
    const bytes = new Uint8Array(4);
    viewOf(bytes).setUint32(0, value, true);
    await sink.write(bytes);
  };
  await sink.write(Uint8Array.from(FRAME_MAGIC, (character) => character.charCodeAt(0)));
  await sink.write(encodeDescriptor(hash));
  return createBlockEncoder({
    blockSize: WRITTEN_BLOCK_SIZE,
    concurrency: 2 * workers.threads,
    compress: ({ bytes }) => workers.run("compress", [bytes, { level }]),
    async emit(compressed, { bytes }) {
      if (bytes.length === 0) return;
      const stored = compressed.length >= bytes.length;
      checksum.update(bytes);
      await writeUint32(stored ? STORED + bytes.length : compressed.length);
      await sink.write(stored ? bytes : compressed);
    },
    async finish() {
      await writeUint32(END_MARK);
      await writeUint32(checksum.digest());
    },
    release: () => workers.close(),
  });
}
