import { createHash } from "@raft-archive/codecs/ciphers/crypto";
import { createZlibEncoder, loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import { type Chunks, type Encoder, Sink, type WriteOptions } from "@raft-archive/core";

/** The one algorithm beside MD5 that every reader knows. */
export const HASH = "sha1";
export const DIGEST_SIZE = 20;

interface Packed {
  length: number;
  size: number;
  archivedDigest: Uint8Array;
  extractedDigest: Uint8Array;
}

/** Writes `content` to `sink`, in zlib's framing if `compress` is set. */
export async function pack(content: Chunks, sink: Sink, compress: boolean, options: WriteOptions): Promise<Packed> {
  const archived = createHash(HASH);
  const extracted = createHash(HASH);
  const output = new Sink((chunk) => {
    archived.update(chunk);
    return sink.write(chunk);
  });
  const encoder: Encoder = compress
    ? await createZlibEncoder(await loadDeflateEngine(options), output, options)
    : { write: (chunk) => output.write(chunk), finish() {} };
  const input = new Sink((chunk) => {
    extracted.update(chunk);
    return encoder.write(chunk);
  });
  try {
    await input.writeAll(content);
    await input.flush();
    await encoder.finish();
  } catch (error) {
    encoder.abort?.();
    throw error;
  }
  await output.flush();
  return {
    length: output.position,
    size: input.position,
    archivedDigest: archived.digest(),
    extractedDigest: extracted.digest(),
  };
}
