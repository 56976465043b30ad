import { decodeXzStream } from "@raft-archive/codecs/compressors/xz";
import { decodeOptionsOf } from "@raft-archive/codecs/threads";
import type { ReadContext, ReadFilter, Source } from "@raft-archive/core";
import { borrower } from "@raft-archive/core/internal";
import { hasNextMember } from "../members.ts";

export const readXz: ReadFilter = borrower(decodeMembers);

async function* decodeMembers(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  do yield* decodeXzStream(source, decodeOptionsOf(context));
  while (await hasNextMember(source, context, { name: "xz", magics: ["\xfd7zXZ\0"], paddingUnit: 4 }));
}
