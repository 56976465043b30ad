import { ArchiveError } from "@raft-archive/core";
import type { DeflateEngine, EngineOptions } from "./engine.ts";
import { createZlibEngine } from "./zlib-engine.node.ts";

export async function loadDeflateEngine({ engine: name = "zlib", threads }: EngineOptions): Promise<DeflateEngine> {
  if (name === "zlib") return createZlibEngine(threads);
  if (name === "fflate") return (await import("./fflate-engine.ts")).fflateEngine;
  throw new ArchiveError("usage", `the deflate engine must be zlib or fflate, not "${name}"`);
}
