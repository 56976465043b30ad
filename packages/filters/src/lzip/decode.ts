import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { decodeLzma, lzmaProperties } from "@raft-archive/codecs/compressors/lzma";
import type { DecodeOptions } from "@raft-archive/codecs/threads";
import { ArchiveError, type Limits, Source } from "@raft-archive/core";
import { copyOf, pace } from "@raft-archive/core/contract";
import { equalBytes } from "@raft-archive/kit";
import * as member from "./member.ts";

/** Decodes and verifies one member, and returns its decoded size. */
export async function* decodeMember(source: Source, options: DecodeOptions): AsyncGenerator<Uint8Array, number> {
  const { version, dictionarySize } = await readHeader(source);
  const start = source.position;
  let crc = 0;
  let size = 0;
  for await (const chunk of decodeLzma(source, { properties: lzmaProperties(dictionarySize), ...options })) {
    crc = crc32(chunk, crc);
    size += chunk.length;
    yield chunk;
  }
  const offset = source.position;
  const trailer = member.memberTrailer(version, crc, size, offset - start);
  if (!equalBytes(await source.read(trailer.length), trailer)) {
    throw new ArchiveError("checksum", "checksum mismatch: the lzip data is damaged", { offset });
  }
  return size;
}

export interface WholeMember {
  chunks: Uint8Array[];
  size: number;
  codedSize: number;
}

/** A job for a worker. Gives nothing if the member has more output than the end of `bytes` states. */
export async function decodeWhole(bytes: Uint8Array, limits: Limits): Promise<WholeMember | undefined> {
  const source = new Source(bytes);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of decodeMember(source, { limits, threads: 1 })) {
    chunks.push(copyOf(chunk));
    size += chunk.length;
    if (size > member.statedSize(bytes)) return undefined;
    await pace();
  }
  return { chunks, size, codedSize: source.position };
}

async function readHeader(source: Source): Promise<{ version: number; dictionarySize: number }> {
  const offset = source.position;
  const [version, sizeByte] = (await source.read(member.HEADER_SIZE)).subarray(member.MAGIC.length);
  if (version > member.LATEST_VERSION) {
    throw new ArchiveError("unsupported", `lzip version ${version} is not supported`, { offset });
  }
  const dictionarySize = member.parseDictionarySize(sizeByte);
  if (dictionarySize < member.SMALLEST_DICTIONARY || dictionarySize > member.LARGEST_DICTIONARY) {
    throw new ArchiveError("corrupt", "the lzip header is damaged: its dictionary size is not valid", { offset });
  }
  return { version, dictionarySize };
}
