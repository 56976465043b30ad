// Types, permissions and devices as Unix numbers them.
import type { Entry, EntryType } from "@raft-archive/core";
import { ENTRY_TYPES } from "@raft-archive/core/contract";

const TYPE_BITS: Readonly<Record<EntryType, number>> = {
  fifo: 0o010000,
  "character-device": 0o020000,
  directory: 0o040000,
  "block-device": 0o060000,
  file: 0o100000,
  hardlink: 0o100000,
  symlink: 0o120000,
  socket: 0o140000,
};

/** The type in the upper bits of a Unix `st_mode`. */
export function typeOfMode(mode: number): EntryType | undefined {
  return ENTRY_TYPES.find((type) => TYPE_BITS[type] === (mode & 0o170000));
}

/** The entry's permission bits, or the usual ones for its type. */
export function permissionsOf(entry: Entry): number {
  return entry.mode ?? (entry.type === "directory" ? 0o755 : entry.type === "symlink" ? 0o777 : 0o644);
}

/** A whole Unix `st_mode`: type and permissions. */
export function unixModeOf(entry: Entry): number {
  return TYPE_BITS[entry.type] | permissionsOf(entry);
}

/** The parts of a 32-bit `dev_t`, as Linux packs them. */
export function splitDevice(packed: number): { deviceMajor: number; deviceMinor: number } {
  return { deviceMajor: (packed >>> 8) & 0xfff, deviceMinor: (packed & 0xff) | ((packed >>> 20) << 8) };
}

export function packDevice(major: number, minor: number): number {
  return ((minor & 0xff) | (major << 8) | ((minor >> 8) << 20)) >>> 0;
}
