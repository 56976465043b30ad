import type { Chunks, Source } from "@raft-archive/core";
import type { DeflateEngine } from "./engine.ts";

const SMALL_STREAM_SIZE = 128 * 1024;

/** Decodes one raw deflate stream and leaves `source` just past it. A small one that is buffered takes no thread. */
export function inflate(engine: DeflateEngine, source: Source): Chunks {
  const small = source.buffered > 0 ? engine.inflateSmall(source.look(), SMALL_STREAM_SIZE) : undefined;
  if (!small) return engine.inflate(source);
  source.consume(small.consumed);
  return [small.output];
}
