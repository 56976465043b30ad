import { decodeXzStream, findXzBlocks } from "@raft-archive/codecs/compressors/xz";
import { decodeOptionsOf } from "@raft-archive/codecs/threads";
import type { ReadContext, Source } from "@raft-archive/core";
import type { Seeking } from "@raft-archive/core/contract";
import { hasNextMember } from "../members.ts";

export async function* readXz(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  do yield* decodeXzStream(source, decodeOptionsOf(context));
  while (await hasNextMember(source, context, { name: "xz", magics: ["\xfd7zXZ\0"], paddingUnit: 4 }));
}

export const seeking: Seeking = { find: (source, context) => findXzBlocks(source, decodeOptionsOf(context)) };
