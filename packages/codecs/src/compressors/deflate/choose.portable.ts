import { ArchiveError } from "@raft-archive/core";
import type { DeflateEngine, EngineOptions } from "./engine.ts";
import { fflateEngine } from "./fflate-engine.ts";

export async function loadDeflateEngine({ engine: name = "fflate" }: EngineOptions): Promise<DeflateEngine> {
  if (name === "fflate") return fflateEngine;
  throw new ArchiveError("usage", `the only deflate engine outside Node is fflate, not "${name}"`);
}
