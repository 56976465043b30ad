import { ArchiveError } from "@raft-archive/core";
import type { DeflateEngine } from "./engine.ts";
import { zlibEngine } from "./zlib-engine.node.ts";

export async function loadDeflateEngine(name: string = "zlib"): Promise<DeflateEngine> {
  if (name === "zlib") return zlibEngine;
  if (name === "fflate") return (await import("./fflate-engine.ts")).fflateEngine;
  throw new ArchiveError("usage", `the deflate engine must be zlib or fflate, not "${name}"`);
}
