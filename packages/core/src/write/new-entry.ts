import { ArchiveError } from "../base/errors.ts";
import { checkNameLength, type Limits } from "../base/limits.ts";
import { ENTRY_TYPES, type Entry, trimTrailingSlashes, truePath } from "../entry/entry.ts";

/** An entry to write. Only the path is needed. */
export type NewEntry = Partial<Entry> & Pick<Entry, "path">;

const COUNTS = ["size", "mode", "uid", "gid", "deviceMajor", "deviceMinor"] as const;
const TIMES = ["mtime", "atime", "ctime", "birthtime"] as const;

/** Checks what a caller gave and fills in its type, so that formats can trust every field. */
export function completeEntry(given: NewEntry, limits: Limits): Entry {
  if (typeof given?.path !== "string") throw new ArchiveError("usage", "an entry needs a path");
  const invalid = (problem: string): ArchiveError => new ArchiveError("usage", problem, { entry: given.path });
  const type = given.type ?? (given.linkTarget ? "symlink" : given.path.endsWith("/") ? "directory" : "file");
  if (!ENTRY_TYPES.includes(type)) throw invalid(`"${type}" is not a type of entry`);
  if ((type === "symlink" || type === "hardlink") && typeof given.linkTarget !== "string") {
    throw invalid("a link needs a linkTarget");
  }
  for (const field of COUNTS) {
    const value = given[field];
    if (value !== undefined && !(Number.isSafeInteger(value) && value >= 0)) {
      throw invalid(`${field} must be a whole number, zero or more`);
    }
  }
  for (const field of TIMES) {
    const time = given[field];
    if (time !== undefined && !(time instanceof Date && !Number.isNaN(time.getTime()))) {
      throw invalid(`${field} must be a valid Date`);
    }
  }
  const entry: Entry = { ...given, type, path: trimTrailingSlashes(truePath(given)) };
  checkNameLength(entry.path, limits);
  if (entry.linkTarget !== undefined) checkNameLength(entry.linkTarget, limits);
  if (entry.mode !== undefined) entry.mode &= 0o7777;
  if (type !== "file" && entry.size !== undefined) entry.size = undefined;
  return entry;
}

/** The entry without anything that differs between two copies of one tree. */
export function makeReproducible(entry: Entry, time: Date): Entry {
  const { atime, ctime, birthtime, uid, gid, uname, gname, linkCount, sparse, ...kept } = entry;
  return { ...kept, mtime: time };
}
