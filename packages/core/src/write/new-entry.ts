import { ArchiveError } from "../base/errors.ts";
import { checkLimit, checkNameLength, type Limits } from "../base/limits.ts";
import { ENTRY_TYPES, type Entry, trimTrailingSlashes, truePath } from "../entry/entry.ts";

/** An entry to write. Only the path is needed. */
export type NewEntry = Partial<Entry> & Pick<Entry, "path">;

/** A copy of what a caller gave, with its type filled in. */
export function completeEntry(given: NewEntry): Entry {
  if (typeof given?.path !== "string") throw new ArchiveError("usage", "an entry needs a path");
  // Not a spread, which is several times as slow for an entry that was read.
  const entry = Object.assign({}, given) as Entry;
  entry.type ??= given.linkTarget ? "symlink" : given.path.endsWith("/") ? "directory" : "file";
  entry.path = trimTrailingSlashes(truePath(entry));
  return entry;
}

/**
 * The one check of an entry on its way to a format, which can then trust every field. `content` tells what its size and
 * holes are. The entry is copied only if a field has to change.
 */
export function checkedEntry(entry: Entry, content: Entry, limits: Limits): Entry {
  const problem = problemOf(entry);
  if (problem) throw new ArchiveError("usage", problem);
  const path = trimTrailingSlashes(truePath(entry));
  checkNameLength(path, limits);
  if (entry.linkTarget !== undefined) checkNameLength(entry.linkTarget, limits);
  const mode = entry.mode && entry.mode & 0o7777;
  const size = entry.type === "file" ? (content.size ?? entry.size) : undefined;
  if (limits.entrySize !== undefined) checkLimit(limits, "entrySize", size ?? 0);
  const sparse = entry.type === "file" ? content.sparse : undefined;
  const isRight = path === entry.path && mode === entry.mode && size === entry.size && sparse === entry.sparse;
  return isRight ? entry : { ...entry, path, mode, size, sparse };
}

/** Each field is named, as a loop over their names would take most of the time that a tiny entry needs. */
function problemOf(entry: Entry): string | undefined {
  const { type } = entry;
  if (!ENTRY_TYPES.includes(type)) return `"${type}" is not a type of entry`;
  if ((type === "symlink" || type === "hardlink") && typeof entry.linkTarget !== "string") {
    return "a link needs a linkTarget";
  }
  return (
    badCount("size", entry.size) ??
    badCount("mode", entry.mode) ??
    badCount("uid", entry.uid) ??
    badCount("gid", entry.gid) ??
    badCount("deviceMajor", entry.deviceMajor) ??
    badCount("deviceMinor", entry.deviceMinor) ??
    badTime("mtime", entry.mtime) ??
    badTime("atime", entry.atime) ??
    badTime("ctime", entry.ctime) ??
    badTime("birthtime", entry.birthtime)
  );
}

function badCount(field: keyof Entry, value: number | undefined): string | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && value >= 0)) return undefined;
  return `${field} must be a whole number, zero or more`;
}

function badTime(field: keyof Entry, time: Date | undefined): string | undefined {
  if (time === undefined || (time instanceof Date && !Number.isNaN(time.getTime()))) return undefined;
  return `${field} must be a valid Date`;
}
