import { decodeText } from "../base/text.ts";
import type { Timestamp } from "../base/time.ts";

/** What an entry is on a disk. */
export type EntryType =
  "file" | "directory" | "symlink" | "hardlink" | "character-device" | "block-device" | "fifo" | "socket";

export const ENTRY_TYPES: readonly EntryType[] = [
  "fifo",
  "character-device",
  "directory",
  "block-device",
  "file",
  "hardlink",
  "symlink",
  "socket",
];

/** A stretch of a sparse file that holds data. */
export interface Extent {
  offset: number;
  length: number;
}

/** Access control lists as text, entries separated by commas: "user::rw-,user:ann:r--:1000,...". */
export interface Acl {
  access?: string;
  default?: string;
  nfs4?: string;
}

/** One member of an archive, as plain data. What the format does not state is undefined. */
export interface Entry {
  /** Parts are separated by "/", with none at the end. A byte that is not UTF-8 appears as U+DC00 + byte. */
  path: string;
  /** The name's bytes, where they are not UTF-8 and no known encoding explains them. */
  rawPath?: Uint8Array;
  type: EntryType;
  /** Length of a file's content, holes included. */
  size?: number;
  /** Permission, set-id and sticky bits. */
  mode?: number;
  mtime?: Timestamp;
  atime?: Timestamp;
  ctime?: Timestamp;
  birthtime?: Timestamp;
  uid?: number;
  gid?: number;
  uname?: string;
  gname?: string;
  /** What a symbolic link says, or the path of the earlier entry whose content a hard link shares. */
  linkTarget?: string;
  /** How many names the file had on its disk. */
  linkCount?: number;
  deviceMajor?: number;
  deviceMinor?: number;
  xattrs?: ReadonlyMap<string, Uint8Array>;
  acl?: Acl;
  /** Where a sparse file has data, in ascending order. The rest reads as zeros. */
  sparse?: readonly Extent[];
  comment?: string;
  dosAttributes?: number;
  /** How a zip member is compressed: "stored", "deflate", "bzip2" and so on. Writing honours the first two. */
  compression?: string;
  /** The CRC-32 of the content, as the archive states it. Writing ignores it. */
  crc32?: number;
  /** How many bytes the content takes in the archive, unless it shares them with other files. Writing ignores it. */
  compressedSize?: number;
  /** Named values that the format carried and this library does not interpret. */
  extra?: ReadonlyMap<string, string>;
}

/** The path that each `rawPath` was read with. An entry whose path differs from it has been renamed. */
export const PATHS_AS_READ: WeakMap<Uint8Array, string> = new WeakMap();

/** The name to store or extract: the raw bytes win over a guessed spelling, unless the entry was renamed since. */
export function truePath({ path, rawPath }: Pick<Entry, "path" | "rawPath">): string {
  return rawPath && (PATHS_AS_READ.get(rawPath) ?? path) === path ? decodeText(rawPath) : path;
}

export function trimTrailingSlashes(path: string): string {
  let end = path.length;
  while (end > 1 && path[end - 1] === "/") end--;
  return end === path.length ? path : path.slice(0, end);
}

/** The path without empty and "." parts, so that two spellings of one place compare equal. */
export function tidyPath(path: string): string {
  const rest = path.startsWith("./") ? path.slice(2) : path;
  if (!/^\.?(?:\/|$)|\/\.?(?:\/|$)/.test(rest)) return rest;
  return path
    .split("/")
    .filter((part) => part !== "" && part !== ".")
    .join("/");
}

/** The directory that holds a tidy path; "" at the top. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), 0));
}
