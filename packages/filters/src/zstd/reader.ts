import { decodeZstdFrame } from "@raft-archive/codecs/compressors/zstd";
import { decodeOptionsOf } from "@raft-archive/codecs/threads";
import type { ReadContext, Source } from "@raft-archive/core";
import { hasNextMember } from "../members.ts";
import { SKIPPABLE_MAGICS, skipFrames } from "../skippable.ts";
import { ZSTD_MAGICS } from "./magics.ts";

export async function* readZstd(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  // What follows the first skippable frames must be a frame. It may not pass as trailing data.
  await skipFrames(source, context);
  if (!(await source.fill(1))) return;
  do yield* decodeZstdFrame(source, decodeOptionsOf(context));
  while (await hasNextMember(source, context, { name: "zstd", magics: [...ZSTD_MAGICS, ...SKIPPABLE_MAGICS] }));
}
