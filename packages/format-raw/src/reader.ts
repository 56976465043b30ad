import { ArchiveError, type Item, type ReadContext, type Source } from "@raft-archive/core";
import { withoutExtension } from "@raft-archive/core/contract";

/**
 * The entry is named as gunzip would name it: the input's name without the filters' extensions, or else "data".
 * It has the input's mode, so that what was private stays so.
 */
export async function* readRaw(source: Source, { name = "", mode, filters }: ReadContext): AsyncGenerator<Item> {
  const bare = filters.reduceRight((rest, filter) => withoutExtension(filter, rest), name);
  const path = bare === name || /^\.{0,2}$/.test(bare) ? "data" : bare;
  yield { entry: { path, type: "file", mode }, content: () => source.lend() };
}

// biome-ignore lint/correctness/useYield: there is never an entry
export async function* readEmpty(source: Source): AsyncGenerator<Item> {
  if (await source.fill(1)) throw new ArchiveError("corrupt", "the input is not empty");
}
