import { inflate, loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import type { ReadContext, Source } from "@raft-archive/core";
import type { Seeking } from "@raft-archive/core/contract";
import { equalBytes } from "@raft-archive/kit";
import { INDEXED_HEADER } from "./framing.ts";
import { readMembers } from "./members.ts";

export async function* readGzip(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  const engine = await loadDeflateEngine(context.options);
  yield* readMembers(source, context, (sum) => inflate(engine, source, sum));
}

export const seeking: Seeking = {
  isOptional: true,
  async find(source, context) {
    const isMarked = equalBytes(await source.readAt(0, Math.min(INDEXED_HEADER.length, source.size)), INDEXED_HEADER);
    return isMarked ? (await import("./indexing/reader.ts")).readIndex(source, context) : undefined;
  },
  survey: async (source, context) => (await import("./indexing/checkpoints.ts")).surveyGzip(source, context),
  restore: async (saved, context) => (await import("./indexing/checkpoints.ts")).restoreCheckpoints(saved, context),
};
