import type { Entry } from "@raft-archive/core";
import { unixModeOf } from "@raft-archive/kit";

// Windows attributes fill the low half. If the top bit of that is set, the high half is a Unix mode.
const READ_ONLY = 0x01;
export const DIRECTORY = 0x10;
const ARCHIVE = 0x20;
export const REPARSE_POINT = 0x400;
const HAS_UNIX_MODE = 0x8000;
export const WINDOWS_BITS: number = HAS_UNIX_MODE - 1;

export function unixModeIn(attributes: number): number | undefined {
  return (attributes & HAS_UNIX_MODE && attributes >>> 16) || undefined;
}

export function attributesOf(entry: Entry): number {
  const mode = unixModeOf(entry);
  const stated = (entry.dosAttributes ?? (mode & 0o222 ? 0 : READ_ONLY)) & WINDOWS_BITS & ~(DIRECTORY | REPARSE_POINT);
  return (mode * 0x10000 + HAS_UNIX_MODE + (stated | (entry.type === "directory" ? DIRECTORY : ARCHIVE))) >>> 0;
}
