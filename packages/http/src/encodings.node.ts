import { ArchiveError, Source } from "@raft-archive/core";

/** Undoes each Content-Encoding, in the order given. */
export function withoutEncodings(
  chunks: AsyncIterable<Uint8Array>,
  encodings: readonly string[],
  address: string,
): AsyncIterable<Uint8Array> {
  return encodings.reduce((encoded, encoding) => decode(new Source(encoded), encoding, address), chunks);
}

async function* decode(source: Source, encoding: string, address: string): AsyncGenerator<Uint8Array> {
  const [zlib, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  // "deflate" means zlib's framing, which some servers leave out.
  const [method, flags] = await source.peek(2);
  const isFramed = (method & 15) === 8 && (method * 256 + flags) % 31 === 0;
  const inflate = encoding !== "deflate" ? zlib.createGunzip : isFramed ? zlib.createInflate : zlib.createInflateRaw;
  const decoder = encoding === "br" ? zlib.createBrotliDecompress() : inflate();
  try {
    // A failure on either side comes out of the decoder.
    yield* pipeline(source.chunks(), decoder, () => {});
  } catch (error) {
    if (error instanceof ArchiveError) throw error;
    const isCut = (error as NodeJS.ErrnoException).code === "Z_BUF_ERROR";
    const message = `${address} sent a Content-Encoding of ${encoding} that is ${isCut ? "cut short" : "damaged"}`;
    throw new ArchiveError(isCut ? "truncated" : "corrupt", message, { cause: error });
  }
}
