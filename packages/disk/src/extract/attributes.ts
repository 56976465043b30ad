import fs from "node:fs";
import { type Entry, type Timestamp, toUnixTime } from "@raft-archive/core";
import type { Operation } from "@raft-archive/core/internal";
import { loadOwners, type Owners } from "../system/owners.ts";
import type { FilePlan } from "./put-file.ts";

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
}

const SET_ID_BITS = 0o6000;
const SET_GROUP_ID = 0o2000;

/** Sets owner, mode and times, in that order: a change of owner clears the set-id bits. */
export class Attributes {
  readonly #options: RestoreOptions;
  readonly #operation: Operation;
  readonly #exact: boolean;
  readonly #names?: Owners;
  readonly #umask = readUmask();

  constructor(options: RestoreOptions, operation: Operation) {
    this.#options = options;
    this.#operation = operation;
    this.#exact = options.exactModes ?? process.getuid?.() === 0;
    this.#names = options.owners && !options.numericOwner ? loadOwners() : undefined;
  }

  planFile(entry: Entry, temporary: string): FilePlan {
    const permissions = (entry.mode ?? 0o666) & 0o777;
    const created = permissions & ~this.#umask;
    const mode = entry.mode === undefined ? created : this.#modeOf(entry, entry.mode, () => created);
    const owner = this.#options.owners ? this.#ownerOf(entry) : undefined;
    return { temporary, permissions, owner, mode: mode === created ? undefined : mode, times: this.#timesOf(entry) };
  }

  /** For anything but a file. The caller has made sure that `location` is what `entry` says. */
  setOnPath(location: string | Buffer, entry: Entry, current: () => number): void {
    if (this.#options.owners) fs.lchownSync(location, ...this.#ownerOf(entry));
    if (entry.mode !== undefined && entry.type !== "symlink") {
      // A directory keeps the set-group-id bit that it inherited.
      const inherited = entry.type === "directory" ? current() & SET_GROUP_ID : 0;
      fs.chmodSync(location, this.#modeOf(entry, entry.mode, current) | inherited);
    }
    const times = this.#timesOf(entry);
    if (times) fs.lutimesSync(location, ...times);
  }

  #modeOf({ path }: Entry, mode: number, current: () => number): number {
    if (mode & SET_ID_BITS && !this.#options.setId) {
      this.#operation.warnOnce("set-id-dropped", "set-id bits were not restored; --set-id (setId) restores them", path);
    }
    const permissions = mode & (this.#exact ? 0o1777 : (current() & 0o777) | 0o1000);
    return permissions | (this.#options.setId ? mode & SET_ID_BITS : 0);
  }

  #ownerOf({ uid = -1, gid = -1, uname, gname }: Entry): [number, number] {
    return [this.#names?.users.idOf(uname) ?? uid, this.#names?.groups.idOf(gname) ?? gid];
  }

  #timesOf({ mtime, atime }: Entry): [string | number, string | number] | undefined {
    if (!mtime || this.#options.times === false) return undefined;
    return [atime ? secondsOf(atime) : Date.now() / 1000, secondsOf(mtime)];
  }
}

/** Node takes a float, and some versions cut it to microseconds, so it must not fall just short of the right one. */
function secondsOf(time: Timestamp): string | number {
  const { seconds, nanoseconds } = toUnixTime(time);
  let value = seconds + Math.floor(nanoseconds / 1000) / 1e6;
  const fraction = Math.abs(value % 1) * 1e9;
  if (fraction % 1000 > 500) value *= 1 + Number.EPSILON * (Math.abs(value) < 1 ? 4 : 1);
  // Node reads a negative number as "now", but takes a string as it is.
  return value < 0 ? String(value) : value;
}

/** `process.umask()` clears the mask for a moment, so it is asked only where the system cannot simply tell. */
function readUmask(): number {
  const status = fs.existsSync("/proc/self/status") ? fs.readFileSync("/proc/self/status", "latin1") : "";
  const digits = /^Umask:\s*(\d+)/m.exec(status)?.[1];
  return digits ? Number.parseInt(digits, 8) : process.umask();
}
