import { type Timestamp, toUnixTime } from "../base/time.ts";
import type { Entry } from "../entry/entry.ts";
import type { BigIntStats, Dirent, FileKind, Stats } from "./types.ts";

/** All that extraction leaves unless it is asked for devices. */
export type FileType = "file" | "directory" | "symlink";

export const TYPE_BITS: Readonly<Record<FileType, number>> = { file: 0o100000, directory: 0o40000, symlink: 0o120000 };

/** Without the set-id bits, which extraction drops too. */
const PERMISSIONS = 0o1777;
const BLOCK_SIZE = 4096;
const SECTOR_SIZE = 512;

class Kind implements FileKind {
  readonly #type: FileType;

  constructor(type: FileType) {
    this.#type = type;
  }

  isFile(): boolean {
    return this.#type === "file";
  }

  isDirectory(): boolean {
    return this.#type === "directory";
  }

  isSymbolicLink(): boolean {
    return this.#type === "symlink";
  }

  isBlockDevice(): boolean {
    return false;
  }

  isCharacterDevice(): boolean {
    return false;
  }

  isFIFO(): boolean {
    return false;
  }

  isSocket(): boolean {
    return false;
  }
}

export function direntOf<Name>(type: FileType, name: Name, parentPath: string): Dirent<Name> {
  return Object.assign(new Kind(type), { name, parentPath, path: parentPath });
}

export function permissionsOf(type: FileType, stated: number | undefined): number {
  if (type === "symlink") return 0o777;
  const mode = (stated ?? (type === "file" ? 0o644 : 0o755)) & PERMISSIONS;
  // Tools on Windows give directories the mode of files.
  return type === "directory" && (mode & 0o500) === 0o400 ? mode | ((mode & 0o444) >> 2) : mode;
}

/** What an entry does not say of itself. */
interface Facts {
  type: FileType;
  size: number;
  ino: number;
  nlink: number;
  defaultTime: Date;
}

export function statsOf(entry: Partial<Entry>, facts: Facts, bigint: boolean | undefined): Stats | BigIntStats {
  const { type, size, ino, nlink, defaultTime } = facts;
  const { uid = 0, gid = 0, mtime = defaultTime, atime = mtime, ctime = mtime, birthtime = mtime } = entry;
  const mode = TYPE_BITS[type] | permissionsOf(type, entry.mode);
  const blocks = Math.ceil(size / SECTOR_SIZE);
  const counts = { dev: 0, mode, nlink, uid, gid, rdev: 0, blksize: BLOCK_SIZE, ino, size, blocks };
  const stats: Record<string, unknown> = Object.assign(new Kind(type) as object, counts);
  if (bigint) for (const [name, count] of Object.entries(counts)) stats[name] = BigInt(count);
  for (const [name, time] of Object.entries<Timestamp>({ atime, mtime, ctime, birthtime })) {
    const { seconds, nanoseconds } = toUnixTime(time);
    stats[`${name}Ms`] = bigint ? BigInt(time.getTime()) : seconds * 1e3 + nanoseconds / 1e6;
    if (bigint) stats[`${name}Ns`] = BigInt(seconds) * 10n ** 9n + BigInt(nanoseconds);
    stats[name] = new Date(time);
  }
  return stats as unknown as Stats | BigIntStats;
}
