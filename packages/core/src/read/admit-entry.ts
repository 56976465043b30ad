import { blame } from "../base/errors.ts";
import { checkLimit, checkNameLength, type Limits } from "../base/limits.ts";
import { encodeText, hasRawBytes } from "../base/text.ts";
import { type Entry, PATHS_AS_READ, trimTrailingSlashes } from "../entry/entry.ts";
import { checkExtents } from "../entry/sparse.ts";

const SLASH = 0x2f;

/** Gives the `count`th entry from any format the same shape, and holds it to the limits. */
export function admit(entry: Entry, count: number, limits: Limits): void {
  checkLimit(limits, "entries", count);
  checkNameLength(entry.path, limits);
  if (entry.linkTarget !== undefined) checkNameLength(entry.linkTarget, limits);
  entry.path = trimTrailingSlashes(entry.path);
  while (entry.rawPath && entry.rawPath.length > 1 && entry.rawPath.at(-1) === SLASH) {
    entry.rawPath = entry.rawPath.subarray(0, -1);
  }
  if (hasRawBytes(entry.path)) entry.rawPath = encodeText(entry.path);
  if (entry.rawPath) PATHS_AS_READ.set(entry.rawPath, entry.path);
  try {
    if (entry.sparse) checkExtents(entry.sparse, entry.size);
  } catch (error) {
    throw blame(error, entry.path);
  }
}
