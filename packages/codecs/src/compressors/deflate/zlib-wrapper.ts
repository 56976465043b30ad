import { ArchiveError, type Encoder, type Sink, type Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import { adler32 } from "../../checksums/adler32/index.ts";
import { createDeflater, type DeflaterOptions } from "./encoder.ts";
import type { DeflateEngine } from "./engine.ts";
import { inflate } from "./inflate.ts";

const DEFLATE_METHOD = 8;
const PRESET_DICTIONARY = 0x20;

/** Decodes one zlib stream (RFC 1950) and verifies its checksum. */
export async function* inflateZlib(engine: DeflateEngine, source: Source): AsyncGenerator<Uint8Array> {
  const [method, flags] = await source.read(2);
  if ((method & 15) !== DEFLATE_METHOD || (method * 256 + flags) % 31 !== 0 || flags & PRESET_DICTIONARY) {
    throw new ArchiveError("corrupt", "the zlib header is damaged");
  }
  let checksum = 1;
  for await (const chunk of inflate(engine, source)) {
    checksum = adler32(chunk, checksum);
    yield chunk;
  }
  if (viewOf(await source.read(4)).getUint32(0) !== checksum) {
    throw new ArchiveError("checksum", "checksum mismatch: the zlib data is damaged");
  }
}

export async function createZlibEncoder(engine: DeflateEngine, sink: Sink, options: DeflaterOptions): Promise<Encoder> {
  await sink.write(Uint8Array.of(0x78, 0x9c));
  const deflater = createDeflater(engine, sink, options);
  let checksum = 1;
  return {
    write(chunk) {
      checksum = adler32(chunk, checksum);
      return deflater.write(chunk);
    },
    async finish() {
      await deflater.finish();
      await sink.write(Uint8Array.of(checksum >>> 24, checksum >>> 16, checksum >>> 8, checksum));
    },
  };
}
