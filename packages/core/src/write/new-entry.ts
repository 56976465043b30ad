import { ArchiveError } from "../base/errors.ts";
import { checkNameLength, type Limits } from "../base/limits.ts";
import { ENTRY_TYPES, type Entry, trimTrailingSlashes, truePath } from "../entry/entry.ts";

/** An entry to write. Only the path is needed. */
export type NewEntry = Partial<Entry> & Pick<Entry, "path">;

/** Checks what a caller gave and fills in its type, so that formats can trust every field. */
export function completeEntry(given: NewEntry, limits: Limits): Entry {
  if (typeof given?.path !== "string") throw new ArchiveError("usage", "an entry needs a path");
  // Not a spread, which is several times as slow for an entry that was read.
  const entry = Object.assign({}, given) as Entry;
  const type = given.type ?? (given.linkTarget ? "symlink" : given.path.endsWith("/") ? "directory" : "file");
  entry.type = type;
  const problem = problemOf(entry);
  if (problem) throw new ArchiveError("usage", problem, { entry: given.path });
  entry.path = trimTrailingSlashes(truePath(entry));
  checkNameLength(entry.path, limits);
  if (entry.linkTarget !== undefined) checkNameLength(entry.linkTarget, limits);
  if (entry.mode !== undefined) entry.mode &= 0o7777;
  if (type !== "file" && entry.size !== undefined) entry.size = undefined;
  return entry;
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

/** The entry without anything that differs between two copies of one tree. */
export function makeReproducible(entry: Entry, time: Date): Entry {
  const { atime, ctime, birthtime, uid, gid, uname, gname, linkCount, sparse, ...kept } = entry;
  return { ...kept, mtime: time };
}
