import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { createDeflater, loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";

// No name, no time and always "Unix", so that the same input gives the same bytes anywhere.
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);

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
      const trailer = new Uint8Array(8);
      viewOf(trailer).setUint32(0, crc, true);
      viewOf(trailer).setUint32(4, size % 2 ** 32, true);
      await sink.write(trailer);
    },
  };
}
