import { copyOf } from "../base/bytes.ts";
import { blame } from "../base/errors.ts";
import { checkLimit, checkNameLength, type Limits } from "../base/limits.ts";
import { encodeText, hasRawBytes } from "../base/text.ts";
import { type Entry, PATHS_AS_READ, trimTrailingSlashes } from "../entry/entry.ts";
import { checkExtents } from "../entry/sparse.ts";

const isNoSlash = (byte: number): boolean => byte !== 0x2f;

/** Gives the `count`th entry from any format the same shape, and holds it to the limits. */
export function admit(entry: Entry, count: number, limits: Limits): void {
  if (count > limits.entries) checkLimit(limits, "entries", count);
  checkNameLength(entry.path, limits);
  if (entry.linkTarget !== undefined) checkNameLength(entry.linkTarget, limits);
  entry.path = trimTrailingSlashes(entry.path);
  // A copy, as the caller may keep it and the format's may be a view.
  if (entry.rawPath) entry.rawPath = copyOf(entry.rawPath.subarray(0, entry.rawPath.findLastIndex(isNoSlash) + 1 || 1));
  if (hasRawBytes(entry.path)) entry.rawPath = encodeText(entry.path);
  if (entry.rawPath) PATHS_AS_READ.set(entry.rawPath, entry.path);
  try {
    if (limits.entrySize !== undefined) checkLimit(limits, "entrySize", entry.size ?? 0);
    if (entry.sparse) checkExtents(entry.sparse, entry.size);
  } catch (error) {
    throw blame(error, entry.path);
  }
}
