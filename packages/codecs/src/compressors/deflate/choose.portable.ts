import { ArchiveError } from "@raft-archive/core";
import type { DeflateEngine, EngineOptions } from "./engine.ts";
import { fflateEngine } from "./fflate-engine.ts";

/** Where WebAssembly cannot run, fflate stands in for it. */
export async function loadDeflateEngine({ engine: name = "fflate", threads }: EngineOptions): Promise<DeflateEngine> {
  if (name === "fflate") return fflateEngine;
  if (name === "wasm") return (await (await import("./wasm/engine.ts")).createWasmEngine(threads)) ?? fflateEngine;
  throw new ArchiveError("usage", `outside Node, the deflate engine must be fflate or wasm, not "${name}"`);
}
