// Making one file, in a form that either thread can run.
import fs from "node:fs";
import { closeQuietly, writeFully } from "../files/descriptors.ts";
import { host } from "../system/host.ts";
import { onDisk, removeQuietly } from "../system/paths.ts";

export const SET_ID_BITS = 0o6000;

/** What is to be set on something that has been made. */
export interface Settings {
  owner?: [uid: number, gid: number];
  /** Never for the second thread. */
  setXattrs?: () => void;
  mode?: number;
  atime?: Seconds;
  mtime?: Seconds;
}

export type Seconds = string | number;

/** All that is done to a file besides writing its content. */
export interface FilePlan extends Settings {
  /** Its absolute path until it is complete. */
  temporary: string;
  /** To create it with. They pass through the umask, and `mode` is given only if that is not enough. */
  permissions: number;
}

export type Setting = "ownerIds" | "xattrs" | "mode" | "mtime";

/** Hears of a setting that the disk would not take. The others are still tried, unless it throws. */
export type OnRefused = (setting: Setting, error: unknown) => void;

/** The system's calls for one way to name a file. */
interface Setters<Place> {
  owner(place: Place, uid: number, gid: number): void;
  mode(place: Place, mode: number): void;
  times(place: Place, atime: Seconds, mtime: Seconds): void;
}

const BY_DESCRIPTOR: Setters<number> = {
  owner: (fd, uid, gid) => fs.fchownSync(fd, uid, gid),
  mode: (fd, mode) => fs.fchmodSync(fd, mode),
  times: (fd, atime, mtime) => fs.futimesSync(fd, atime, mtime),
};

export const BY_PATH: Setters<string> = {
  owner: (location, uid, gid) => fs.lchownSync(onDisk(location), uid, gid),
  mode: (location, mode) => fs.chmodSync(onDisk(location), mode),
  times: (location, atime, mtime) => fs.lutimesSync(onDisk(location), atime, mtime),
};

/** The owner comes first, as changing it clears set-id bits and capabilities. The mode may forbid attributes. */
export function applySettings<Place>(
  set: Setters<Place>,
  place: Place,
  settings: Settings,
  onRefused: OnRefused,
): void {
  const { owner, setXattrs, atime, mtime } = settings;
  let { mode } = settings;
  try {
    if (owner) set.owner(place, owner[0], owner[1]);
  } catch (error) {
    // These bits were meant to lend another's rights, and not ours.
    if (mode !== undefined) mode &= ~SET_ID_BITS;
    onRefused("ownerIds", error);
  }
  try {
    setXattrs?.();
  } catch (error) {
    onRefused("xattrs", error);
  }
  try {
    if (mode !== undefined) set.mode(place, mode);
  } catch (error) {
    onRefused("mode", error);
  }
  try {
    if (mtime !== undefined) set.times(place, atime ?? mtime, mtime);
  } catch (error) {
    onRefused("mtime", error);
  }
}

/** A file under its temporary name. */
export class UnfinishedFile {
  readonly fd: number;

  readonly #plan: FilePlan;
  #open = true;

  constructor(plan: FilePlan) {
    this.#plan = plan;
    this.fd = fs.openSync(onDisk(plan.temporary), "wx", plan.permissions);
  }

  finish(onRefused: OnRefused): void {
    applySettings(BY_DESCRIPTOR, this.fd, this.#plan, onRefused);
    this.#open = false;
    // A network disk may tell only now that the content did not fit.
    fs.closeSync(this.fd);
  }

  discard(): void {
    if (this.#open) closeQuietly(this.fd);
    this.#open = false;
    removeQuietly(this.#plan.temporary);
  }
}

/** For content that is at hand and verified, and a name that is free. */
export function putFile(plan: FilePlan, content: Uint8Array, location: string, onRefused: OnRefused): void {
  const file = new UnfinishedFile(plan);
  try {
    writeFully(file.fd, content, 0);
    file.finish(onRefused);
    host.rename(plan.temporary, location);
  } catch (error) {
    file.discard();
    throw error;
  }
}
