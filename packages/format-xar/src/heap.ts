import { createHash, type HashName, toHex } from "@raft-archive/codecs/ciphers/crypto";
import { inflateZlib, loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import { ArchiveError, type Chunks, hasMagic, type ReadContext, Source } from "@raft-archive/core";
import { drain } from "@raft-archive/core/contract";
import { inArchiveTerms, verifyDigest, viewOf } from "@raft-archive/kit";
import type { Element } from "./element.ts";

export const STORED = "application/octet-stream";
/** Despite the name, this is zlib's framing and not gzip's. */
export const ZLIB = "application/x-gzip";

const HASHES: readonly string[] = ["md5", "sha1", "sha224", "sha256", "sha384", "sha512"] satisfies HashName[];

const XZ_MAGIC = "\xfd7zXZ\0";
const LZMA_PROPERTIES_SIZE = 5;
const LZMA_HEADER_SIZE = 13;

interface Checksum {
  style: string;
  /** In hexadecimal. */
  digest: string;
}

/** A content or an attribute's value in the heap. */
export interface Stored {
  offset: number;
  length: number;
  /** Once decoded. */
  size: number;
  encoding: string;
  archivedChecksum?: Checksum;
  extractedChecksum?: Checksum;
}

export function storedOf(element: Element): Stored {
  const checksumOf = (name: string): Checksum | undefined => {
    const child = element.child(name);
    return child && { style: child.attributes.style ?? "none", digest: child.text.trim().toLowerCase() };
  };
  return {
    offset: element.size("offset"),
    length: element.size("length"),
    size: element.size("size"),
    encoding: element.child("encoding")?.attributes.style ?? STORED,
    archivedChecksum: checksumOf("archived-checksum"),
    extractedChecksum: checksumOf("extracted-checksum") ?? checksumOf("unarchived-checksum"),
  };
}

/** Decodes something from the heap, and verifies its size and both of its checksums. */
export async function* readStored(heap: Source, stored: Stored, context: ReadContext): AsyncGenerator<Uint8Array> {
  const archived = heap.slice(stored.offset, stored.length).chunks();
  const input = new Source(verified(archived, stored.archivedChecksum, "the stored data", context));
  let total = 0;
  try {
    const decoded = stored.length === 0 ? [] : await decode(input, stored.encoding, context);
    for await (const chunk of verified(decoded, stored.extractedChecksum, "the content", context)) {
      total += chunk.length;
      if (total > stored.size) break;
      yield chunk;
    }
  } catch (error) {
    // The bytes that the table promised are all there, so it is not the file that is cut.
    throw inArchiveTerms(error);
  }
  if (total !== stored.size)
    throw new ArchiveError("corrupt", `the data is not of its stated size, ${stored.size} bytes`);
  await drain(input.chunks());
}

/** Passes chunks on, and throws after the last if they do not match. `what` completes "... is damaged". */
export function verified(chunks: Chunks, checksum: Checksum | undefined, what: string, context: ReadContext): Chunks {
  const style = checksum?.style.toLowerCase() ?? "none";
  if (HASHES.includes(style)) {
    return verifyDigest(chunks, createHash(style as HashName), (digest) => toHex(digest) === checksum?.digest, what);
  }
  if (style !== "none") context.warnOnce("unknown-checksum", `"${style}" checksums cannot be verified`);
  return chunks;
}

async function decode(input: Source, encoding: string, { options, limits }: ReadContext): Promise<Chunks> {
  switch (encoding) {
    case STORED:
      return input.chunks();
    case ZLIB:
    case "application/zlib":
      return inflateZlib(await loadDeflateEngine(options), input);
    case "application/x-bzip2":
      return (await import("@raft-archive/codecs/compressors/bzip2")).decodeBzip2Stream(input, { limits, threads: 1 });
    // Writers have used either name for either framing.
    case "application/x-xz":
    case "application/x-lzma": {
      if (hasMagic(await input.peek(XZ_MAGIC.length), XZ_MAGIC)) {
        return (await import("@raft-archive/codecs/compressors/xz")).decodeXzStream(input, { limits, threads: 1 });
      }
      const header = await input.read(LZMA_HEADER_SIZE);
      const size = viewOf(header).getBigInt64(LZMA_PROPERTIES_SIZE, true);
      const settings = {
        properties: header.subarray(0, LZMA_PROPERTIES_SIZE),
        size: size < 0 ? undefined : Number(size),
      };
      return (await import("@raft-archive/codecs/compressors/lzma")).decodeLzma(input, {
        ...settings,
        limits,
        threads: 1,
      });
    }
    default:
      throw new ArchiveError("unsupported", `the encoding "${encoding}" is not supported`);
  }
}
