import { tidyPath } from "../entry/entry.ts";
import type { Item, ReadContext, ReadFormat } from "../plugin/plugin.ts";
import type { Source } from "../stream/source.ts";
import { admit } from "./admit-entry.ts";
import type { Detection } from "./detect.ts";

export interface PathIndex {
  find(path: string): Item | undefined;
}

/** Every entry by its path, as extraction would leave them: a later one wins, and a hard link is its target. */
export async function indexItems(
  { format, source: decoded }: Detection,
  read: ReadFormat,
  context: ReadContext,
): Promise<PathIndex> {
  const source = await context.seekable(decoded);
  const index = new Map<string, Item>();
  let count = 0;
  for await (const item of read(source.slice(0), context)) {
    const ordinal = ++count;
    const { entry } = item;
    admit(entry, ordinal, context.limits);
    if (item.content && !format.randomAccess) {
      item.content = () => readAgain(source, read, context, ordinal);
      item.packed = undefined;
    }
    const target = entry.type === "hardlink" ? index.get(tidyPath(entry.linkTarget ?? "")) : undefined;
    const named = { path: entry.path, rawPath: entry.rawPath };
    index.set(tidyPath(entry.path), target ? { ...target, entry: { ...target.entry, ...named } } : item);
    await context.pace();
  }
  // macOS stores accents as separate characters, which nobody types.
  let byNormalForm: Map<string, Item> | undefined;
  return {
    find(path) {
      const exact = index.get(tidyPath(path));
      if (exact) return exact;
      byNormalForm ??= new Map([...index].map(([name, item]) => [name.normalize(), item]));
      return byNormalForm.get(tidyPath(path).normalize());
    },
  };
}

async function* readAgain(
  source: Source,
  read: ReadFormat,
  context: ReadContext,
  ordinal: number,
): AsyncGenerator<Uint8Array> {
  let count = 0;
  for await (const item of read(source.slice(0), context)) {
    if (++count === ordinal) return yield* item.content?.() ?? [];
  }
}
