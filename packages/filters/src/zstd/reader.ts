import { decodeZstdFrame } from "@raft-archive/codecs/compressors/zstd";
import { decodeOptionsOf } from "@raft-archive/codecs/threads";
import { hasMagic, type ReadContext, type Source } from "@raft-archive/core";
import type { Seeking } from "@raft-archive/core/contract";
import { hasNextMember } from "../members.ts";
import { SKIPPABLE_MAGICS, skipFrames } from "../skippable.ts";
import { SEEKABLE_MAGIC, ZSTD_MAGICS } from "./magics.ts";

export async function* readZstd(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  // What follows the first skippable frames must be a frame. It may not pass as trailing data.
  await skipFrames(source, context);
  if (!(await source.fill(1))) return;
  do yield* decodeZstdFrame(source, decodeOptionsOf(context));
  while (await hasNextMember(source, context, { name: "zstd", magics: [...ZSTD_MAGICS, ...SKIPPABLE_MAGICS] }));
}

/** A skippable frame's header and the seek table's footer. */
const SHORTEST_SEEKABLE = 17;

export const seeking: Seeking = {
  isOptional: true,
  async find(source, context) {
    const hasTable =
      source.size >= SHORTEST_SEEKABLE && hasMagic(await source.readAt(source.size - 4, 4), SEEKABLE_MAGIC);
    return hasTable ? (await import("./seekable.ts")).readSeekTable(source, context) : undefined;
  },
};
