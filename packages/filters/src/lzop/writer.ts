import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { createBlockCompressor } from "@raft-archive/codecs/compressors/lz4-lzo";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import { encodeHeader } from "./header.ts";

// The lzop command reads no larger block.
const BLOCK_SIZE = 256 * 1024;

export async function writeLzop(sink: Sink, { options: { level = 3, threads } }: WriteContext): Promise<Encoder> {
  await sink.write(encodeHeader(level));
  const container = {
    format: "lzo" as const,
    blockSize: BLOCK_SIZE,
    async emit(bytes: Uint8Array, body: Uint8Array) {
      const header = new Uint8Array(12);
      viewOf(header).setUint32(0, bytes.length);
      viewOf(header).setUint32(4, body.length);
      viewOf(header).setUint32(8, crc32(bytes));
      await sink.write(header);
      await sink.write(body);
    },
    // A block of no size ends the file.
    finish: () => sink.writeZeros(4),
  };
  return createBlockCompressor(container, level, threads);
}
