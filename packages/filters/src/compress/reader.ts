import { decodeLzw } from "@raft-archive/codecs/compressors/lzw";
import { ArchiveError, type Source } from "@raft-archive/core";
import { CLEARABLE, RESERVED, WIDEST_CODE } from "./header.ts";

export async function* readCompress(source: Source): AsyncGenerator<Uint8Array> {
  const [, , flags] = await source.read(3);
  const widest = flags & WIDEST_CODE;
  if (flags & RESERVED || widest < 9)
    throw new ArchiveError("corrupt", "the compress header is damaged", { offset: 2 });
  if (widest > 16) throw new ArchiveError("unsupported", `compress with codes of ${widest} bits is not supported`);
  yield* decodeLzw(source, { widest, clearable: (flags & CLEARABLE) !== 0 });
}
