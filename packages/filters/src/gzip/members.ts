import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import type { Sum } from "@raft-archive/codecs/compressors/deflate";
import { ArchiveError, type Chunks, checkLimit, type ReadContext, type Source } from "@raft-archive/core";
import { equalBytes, viewOf } from "@raft-archive/kit";
import { hasNextMember } from "../members.ts";
import { TRAILER_SIZE, trailerOf } from "./framing.ts";

// The header's flags, from RFC 1952.
const HAS_HEADER_CRC = 0x02;
const HAS_EXTRA = 0x04;
const HAS_NAME = 0x08;
const HAS_COMMENT = 0x10;
const RESERVED = 0xe0;

/** `inflate` decodes the deflate stream at which `source` stands. */
export async function* readMembers(
  source: Source,
  context: ReadContext,
  inflate: (sum: Sum) => Chunks,
): AsyncGenerator<Uint8Array> {
  do {
    await skipHeader(source, context);
    const sum = { crc: 0 };
    let size = 0;
    for await (const chunk of inflate(sum)) {
      size += chunk.length;
      yield chunk;
    }
    const offset = source.position;
    if (!equalBytes(await source.read(TRAILER_SIZE), trailerOf(sum.crc, size))) {
      throw new ArchiveError("checksum", "checksum mismatch: the gzip data is damaged", { offset });
    }
  } while (await hasNextMember(source, context, { name: "gzip", magics: ["\x1f\x8b\x08"] }));
}

async function skipHeader(source: Source, context: ReadContext): Promise<void> {
  const offset = source.position;
  let crc = 0;
  const read = async (length: number): Promise<Uint8Array> => {
    const bytes = await source.read(length);
    crc = crc32(bytes, crc);
    return bytes;
  };
  const skipString = async (): Promise<void> => {
    for (let last = -1; last !== 0; ) {
      checkLimit(context.limits, "metadataSize", source.position - offset);
      last = (await read(source.look().indexOf(0) + 1 || source.buffered || 1)).at(-1) ?? 0;
    }
  };
  const [, , method, flags] = await read(10);
  if (method !== 8 || flags & RESERVED) throw new ArchiveError("corrupt", "the gzip header is damaged", { offset });
  if (flags & HAS_EXTRA) await read(viewOf(await read(2)).getUint16(0, true));
  if (flags & HAS_NAME) await skipString();
  if (flags & HAS_COMMENT) await skipString();
  if (flags & HAS_HEADER_CRC && viewOf(await source.read(2)).getUint16(0, true) !== (crc & 0xffff)) {
    throw new ArchiveError("checksum", "checksum mismatch: the gzip header is damaged", { offset });
  }
}
