import fs from "node:fs";
import { type Entry, type Timestamp, toUnixTime } from "@raft-archive/core";
import type { Operation } from "@raft-archive/core/internal";
import { loadOwners, type Owners } from "../system/owners.ts";
import type { Xattrs } from "../system/xattrs.ts";
import { type FilePlan, SET_ID_BITS, type Seconds, type Settings } from "./put-file.ts";

/** What is restored besides names and contents. What the disk refuses is counted, and costs no file. */
export interface RestoreOptions {
  /** Sets modes as they are stored, instead of through the umask. As with tar, the default is true for root. */
  exactModes?: boolean;
  /** Restores the set-user-id and set-group-id bits. */
  setId?: boolean;
  /** Restores owners, by name where this system knows it. That takes root. */
  owners?: boolean;
  /** Restores owners by their ids alone. */
  numericOwner?: boolean;
  /** False leaves files with the time of their extraction. */
  times?: boolean;
  /** Restores extended attributes, file capabilities among them. That takes the package `@napi-rs/xattr`. */
  xattrs?: boolean;
}

const SET_GROUP_ID = 0o2000;
const STICKY = 0o1000;
const OWNER_MAY_WRITE = 0o200;

/** Decides what an entry's owner, mode, times and extended attributes become on the disk. */
export class Attributes {
  readonly #options: RestoreOptions;
  readonly #operation: Operation;
  readonly #xattrs?: Xattrs;
  readonly #exact: boolean;
  readonly #names?: Owners;
  readonly #umask = readUmask();

  constructor(options: RestoreOptions & { ignoresUmask?: boolean }, operation: Operation, xattrs: Xattrs | undefined) {
    this.#options = options;
    this.#operation = operation;
    this.#xattrs = xattrs;
    this.#exact = options.exactModes ?? (options.ignoresUmask || process.getuid?.() === 0);
    this.#names = options.owners && !options.numericOwner ? loadOwners() : undefined;
  }

  planFile(entry: Entry, temporary: string): FilePlan {
    const stated = (entry.mode ?? 0o666) & 0o777;
    const mode = this.#modeOf(entry, stated & ~this.#umask);
    const setXattrs = this.#xattrSetter(entry, temporary);
    // Attributes can be set only on a file that may be written.
    const permissions = setXattrs ? stated | OWNER_MAY_WRITE : stated;
    return {
      temporary,
      permissions,
      owner: this.#ownerOf(entry),
      setXattrs,
      mode: mode === (permissions & ~this.#umask) ? undefined : mode,
      atime: this.#atimeOf(entry),
      mtime: this.#mtimeOf(entry),
    };
  }

  /** For anything but a file, which has been made at `location` and now has the mode `current`. */
  settingsOf(entry: Entry, location: string, current: number): Settings {
    let mode = entry.type === "symlink" || entry.mode === undefined ? undefined : this.#modeOf(entry, current);
    if (mode !== undefined && entry.type === "directory") {
      // Tools on Windows give directories the mode of files. Nobody means one that its owner can list and not enter.
      if ((mode & 0o500) === 0o400 && !this.#options.exactModes) mode |= (mode & 0o444) >> 2;
      // A directory keeps the set-group-id bit that it inherited.
      mode |= current & SET_GROUP_ID;
    }
    const owner = this.#ownerOf(entry);
    return {
      owner,
      setXattrs: this.#xattrSetter(entry, location),
      mode: mode === (current & 0o7777) && !owner ? undefined : mode,
      atime: this.#atimeOf(entry),
      mtime: this.#mtimeOf(entry),
    };
  }

  /** The same for a directory that was made with `madeWith`, if that has given it the right mode. */
  settingsOfNew(entry: Entry, location: string, madeWith: number): Settings | undefined {
    const settings = this.settingsOf(entry, location, madeWith & ~this.#umask);
    return settings.mode === undefined ? settings : undefined;
  }

  /** `allowed` is what the umask has left. */
  #modeOf({ path, mode }: Entry, allowed: number): number {
    if (mode === undefined) return allowed;
    if (mode & SET_ID_BITS && !this.#options.setId) {
      this.#operation.warnOnce("set-id-dropped", "set-id bits were not restored; --set-id (setId) restores them", path);
    }
    const permissions = mode & (STICKY | (this.#exact ? 0o777 : allowed & 0o777));
    return permissions | (this.#options.setId ? mode & SET_ID_BITS : 0);
  }

  #ownerOf({ uid = -1, gid = -1, uname, gname }: Entry): Settings["owner"] {
    if (!this.#options.owners) return undefined;
    return [this.#names?.users.idOf(uname) ?? uid, this.#names?.groups.idOf(gname) ?? gid];
  }

  #xattrSetter({ xattrs }: Entry, location: string): Settings["setXattrs"] {
    return this.#xattrs && xattrs?.size ? () => this.#xattrs?.write(location, xattrs) : undefined;
  }

  #atimeOf({ atime }: Entry): Seconds {
    return atime ? secondsOf(atime) : Date.now() / 1000;
  }

  #mtimeOf({ mtime }: Entry): Seconds | undefined {
    return mtime && this.#options.times !== false ? secondsOf(mtime) : undefined;
  }
}

/** Node takes a float, and some versions cut it to microseconds, so it must not fall just short of the right one. */
function secondsOf(time: Timestamp): Seconds {
  const { seconds, nanoseconds } = toUnixTime(time);
  let value = seconds + Math.floor(nanoseconds / 1000) / 1e6;
  const fraction = Math.abs(value % 1) * 1e9;
  if (fraction % 1000 > 500) value *= 1 + Number.EPSILON * (Math.abs(value) < 1 ? 4 : 1);
  // Node reads a negative number as "now", but takes a string as it is.
  return value < 0 ? String(value) : value;
}

/** `process.umask()` clears the mask for a moment, so it is asked only where the system cannot simply tell. */
function readUmask(): number {
  try {
    const digits = /^Umask:\s*(\d+)/m.exec(fs.readFileSync("/proc/self/status", "latin1"))?.[1];
    if (digits) return Number.parseInt(digits, 8);
  } catch {
    // Only Linux has that file.
  }
  return process.umask();
}
