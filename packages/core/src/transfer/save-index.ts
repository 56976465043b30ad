import type { ReadOptions, WriteOptions } from "../base/options.ts";
import type { Input } from "../endpoints/input.ts";
import type { Output } from "../endpoints/output.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { openCursor } from "../read/cursor.ts";
import { cannotEnter, indexFileFormat } from "../seek/index-file.ts";
import { openWriter } from "../write/writer.ts";

/** For `saveIndex`. */
export interface SaveIndexOptions extends Omit<ReadOptions, "index" | "indexFile">, Pick<WriteOptions, "overwrite"> {}

/** Reads a compressed archive once, and writes what `indexFile` needs to enter it anywhere. */
export async function saveIndex(input: Input, output: Output, options: SaveIndexOptions & WithRegistry): Promise<void> {
  const cursor = await openCursor(input, { ...options, index: undefined, indexFile: undefined });
  try {
    const entrance = await cursor.opening.entrance();
    if (!entrance) throw cannotEnter();
    const { signal, threads, engine, overwrite } = options;
    const format = indexFileFormat(() => entrance.save());
    const registry = { ...options.registry, formats: [format] };
    const writing = { registry, format: format.name, filters: cursor.filters, signal, threads, engine, overwrite };
    await (await openWriter(output, writing)).close();
  } finally {
    await cursor.close();
  }
}
