import { decodeZstdFrame } from "@raft-archive/codecs/compressors/zstd";
import { decodeOptionsOf } from "@raft-archive/codecs/threads";
import type { ReadContext, ReadFilter, Source } from "@raft-archive/core";
import { borrower } from "@raft-archive/core/internal";
import { hasNextMember } from "../members.ts";
import { SKIPPABLE_MAGICS, skipFrames } from "../skippable.ts";
import { ZSTD_MAGICS } from "./magics.ts";

export const readZstd: ReadFilter = borrower(decodeMembers);

async function* decodeMembers(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  // What follows the first skippable frames must be a frame. It may not pass as trailing data.
  await skipFrames(source, context);
  if (!(await source.fill(1))) return;
  do yield* decodeZstdFrame(source, decodeOptionsOf(context));
  while (await hasNextMember(source, context, { name: "zstd", magics: [...ZSTD_MAGICS, ...SKIPPABLE_MAGICS] }));
}
