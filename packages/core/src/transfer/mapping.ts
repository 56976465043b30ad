import { ArchiveError, ioError } from "../base/errors.ts";
import { type Entry, tidyPath, trimTrailingSlashes, truePath } from "../entry/entry.ts";
import type { SelectOptions } from "./select.ts";

/** Runs the caller's `map`, and makes hard links follow what it renames. Undefined leaves an entry out. */
export function mapper(map: NonNullable<SelectOptions["map"]>): (entry: Entry) => Promise<Entry | undefined> {
  const renamed = new Map<string, string>();
  return async (entry) => {
    const { content: _, ...copy } = entry as Entry & { content?: unknown };
    let result: Entry | boolean | void;
    try {
      result = await map(copy);
    } catch (error) {
      throw ioError("map the entry", error, entry.path);
    }
    if (result === false) return undefined;
    // `null` means "drop it" to some libraries and "keep it" to others, so it is refused.
    const chosen = result === true || result === undefined ? copy : result;
    if (typeof chosen?.path !== "string" || "content" in chosen) {
      const message = "map must return an entry with a path and no content, false or nothing";
      throw new ArchiveError("usage", message, { entry: entry.path });
    }
    // The content is the origin's, so what describes it cannot change.
    const { type, linkTarget, size, sparse } = entry;
    const mapped = Object.assign({ type, linkTarget }, chosen, {
      size,
      sparse,
      path: trimTrailingSlashes(chosen.path),
    });
    if (type === "hardlink" && mapped.linkTarget === linkTarget) {
      mapped.linkTarget = renamed.get(tidyPath(linkTarget ?? "")) ?? linkTarget;
    }
    if (mapped.path === entry.path) renamed.delete(tidyPath(entry.path));
    else renamed.set(tidyPath(truePath(entry)), mapped.path);
    return mapped;
  };
}
