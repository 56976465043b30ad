import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { lzoTask } from "@raft-archive/codecs/compressors/lzo";
import { createBlockEncoder } from "@raft-archive/codecs/threads";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { viewOf } from "@raft-archive/core/internal";
import { Workers } from "@raft-archive/threads";
import { encodeHeader } from "./header.ts";

// The lzop command reads no larger block.
const BLOCK_SIZE = 256 * 1024;

export async function writeLzop(sink: Sink, { options: { level = 3, threads } }: WriteContext): Promise<Encoder> {
  const workers = new Workers(lzoTask, { threads });
  await sink.write(encodeHeader(level));
  return createBlockEncoder({
    blockSize: BLOCK_SIZE,
    concurrency: 4 * workers.threads,
    compress: ({ bytes }) => workers.run("compress", [bytes, { level }]),
    async emit(compressed, { bytes }) {
      if (bytes.length === 0) return;
      const body = compressed.length < bytes.length ? compressed : bytes;
      const header = new Uint8Array(12);
      viewOf(header).setUint32(0, bytes.length);
      viewOf(header).setUint32(4, body.length);
      viewOf(header).setUint32(8, crc32(bytes));
      await sink.write(header);
      await sink.write(body);
    },
    // A block of no size ends the file.
    finish: () => sink.writeZeros(4),
    release: () => workers.close(),
  });
}
