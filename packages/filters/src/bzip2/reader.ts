import { decodeBzip2Stream } from "@raft-archive/codecs/compressors/bzip2";
import type { ReadContext, Source } from "@raft-archive/core";
import { hasNextMember } from "../members.ts";

export async function* readBzip2(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  do yield* decodeBzip2Stream(source);
  while (await hasNextMember(source, context, { name: "bzip2", magics: ["BZh"] }));
}
