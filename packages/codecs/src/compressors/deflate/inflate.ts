import type { Chunks, Source } from "@raft-archive/core";
import { watch } from "@raft-archive/core/contract";
import { crc32 } from "../../checksums/crc32/index.ts";
import type { DeflateEngine, Sum } from "./engine.ts";

const SMALL_STREAM_SIZE = 128 * 1024;

/** Decodes one raw deflate stream and leaves `source` just past it. A small one that is buffered takes no thread. */
export function inflate(engine: DeflateEngine, source: Source, sum?: Sum): Chunks {
  const small = source.buffered > 0 ? engine.inflateSmall(source.look(), SMALL_STREAM_SIZE) : undefined;
  if (!small && sum && engine.inflateSummed) return engine.inflateSummed(source, sum);
  source.consume(small?.consumed ?? 0);
  const chunks = small ? [small.output] : engine.inflate(source);
  return sum ? watch(chunks, { see: (chunk) => (sum.crc = crc32(chunk, sum.crc)) }) : chunks;
}
