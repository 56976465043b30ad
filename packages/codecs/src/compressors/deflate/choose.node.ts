import { ArchiveError } from "@raft-archive/core";
import type { DeflateEngine, EngineOptions } from "./engine.ts";
import { createWasmEngine } from "./wasm/engine.ts";

/** Where WebAssembly cannot run, zlib stands in for it. */
export async function loadDeflateEngine({ engine: name = "wasm", threads }: EngineOptions): Promise<DeflateEngine> {
  if (name === "fflate") return (await import("./fflate-engine.ts")).fflateEngine;
  if (name !== "wasm" && name !== "zlib") {
    throw new ArchiveError("usage", `the deflate engine must be wasm, zlib or fflate, not "${name}"`);
  }
  const engine = name === "wasm" ? await createWasmEngine(threads) : undefined;
  return engine ?? (await import("./zlib-engine.node.ts")).createZlibEngine(threads);
}
