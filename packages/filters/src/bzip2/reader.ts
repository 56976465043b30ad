import { decodeBzip2Stream } from "@raft-archive/codecs/compressors/bzip2";
import { decodeOptionsOf } from "@raft-archive/codecs/threads";
import type { ReadContext, Source } from "@raft-archive/core";
import { hasNextMember } from "../members.ts";

export function readBzip2(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  const hasNext = (): Promise<boolean> => hasNextMember(source, context, { name: "bzip2", magics: ["BZh"] });
  return decodeBzip2Stream(source, { ...decodeOptionsOf(context), hasNext });
}
