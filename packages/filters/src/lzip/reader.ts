import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { decodeLzma, lzmaProperties } from "@raft-archive/codecs/compressors/lzma";
import { ArchiveError, type ReadContext, type Source } from "@raft-archive/core";
import { equalBytes } from "@raft-archive/core/internal";
import { hasNextMember } from "../members.ts";
import * as member from "./member.ts";

export async function* readLzip(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  do {
    const { version, dictionarySize } = await readHeader(source);
    const start = source.position;
    let crc = 0;
    let size = 0;
    for await (const chunk of decodeLzma(source, {
      properties: lzmaProperties(dictionarySize),
      limits: context.limits,
    })) {
      crc = crc32(chunk, crc);
      size += chunk.length;
      yield chunk;
    }
    const offset = source.position;
    const trailer = member.memberTrailer(version, crc, size, offset - start);
    if (!equalBytes(await source.read(trailer.length), trailer)) {
      throw new ArchiveError("checksum", "checksum mismatch: the lzip data is damaged", { offset });
    }
  } while (await hasNextMember(source, context, { name: "lzip", magics: [member.MAGIC] }));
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
