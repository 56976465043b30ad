import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { createDeflater, loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import type { Indexing } from "@raft-archive/core/contract";
import { HEADER, trailerOf } from "./framing.ts";

export async function writeGzip(sink: Sink, { options }: WriteContext): Promise<Encoder> {
  const deflater = createDeflater(await loadDeflateEngine(options), sink, options);
  let crc = 0;
  let size = 0;
  await sink.write(HEADER);
  return {
    write(chunk) {
      crc = crc32(chunk, crc);
      size += chunk.length;
      return deflater.write(chunk);
    },
    async finish() {
      await deflater.finish();
      await sink.write(trailerOf(crc, size));
    },
  };
}

export const indexing: Indexing = {
  isHidden: true,
  write: async (...args) => (await import("./indexing/writer.ts")).writeIndexed(...args),
};
