// All that a destination asks of the disk, and a stand-in for a dry run.
import fs from "node:fs";
import path from "node:path";
import type { EntryType } from "@raft-archive/core";
import { host } from "../system/host.ts";
import { isDirectory, onDisk } from "../system/paths.ts";
import { areDistinct } from "./spellings.ts";

export type Found = Pick<fs.Stats, "isDirectory" | "isSymbolicLink" | "isFile" | "mode">;

/** Locations are absolute, and failures are the system's. */
export interface Ground {
  /** True if it is new. */
  makeRoot(location: string): boolean;
  look(location: string): Found | undefined;
  makeDirectory(location: string, mode: number, isTaken: boolean): void;
  removeDirectory(location: string): void;
  rename(from: string, to: string, type: EntryType): void;
  areDistinct: typeof areDistinct;
}

export const REAL_GROUND: Ground = {
  makeRoot(location) {
    // Windows refuses to make a drive's root, even recursively.
    if (isDirectory(location)) return false;
    fs.mkdirSync(onDisk(location), { recursive: true });
    // "new/../old" has come to exist without being new.
    return fs.readdirSync(onDisk(location)).length === 0;
  },
  look: (location) => fs.lstatSync(onDisk(location), { throwIfNoEntry: false }),
  makeDirectory(location, mode, isTaken) {
    if (isTaken) fs.unlinkSync(onDisk(location));
    fs.mkdirSync(onDisk(location), mode);
  },
  removeDirectory: (location) => fs.rmdirSync(onDisk(location)),
  rename: (from, to) => host.rename(from, to),
  areDistinct,
};

const systemError = (code: string, reason: string): Error =>
  Object.assign(new Error(`${code}: ${reason}`), { code, syscall: "" });

/** Reads the real disk, and only remembers what is made on it. */
export class ImaginedGround implements Ground {
  readonly #made = new Map<string, EntryType>();
  /** The directories that something has been made in. */
  readonly #filled = new Set<string>();

  makeRoot(location: string): boolean {
    if (isDirectory(location) || this.#made.has(location)) return false;
    if (path.dirname(location) !== location) this.makeRoot(path.dirname(location));
    if (this.look(location)) throw systemError("EEXIST", "file already exists");
    this.#put(location, "directory");
    return true;
  }

  look(location: string): Found | undefined {
    const type = this.#made.get(location);
    if (!type) return this.#made.has(path.dirname(location)) ? undefined : REAL_GROUND.look(location);
    const is = (wanted: EntryType) => (): boolean => type === wanted;
    return { isDirectory: is("directory"), isSymbolicLink: is("symlink"), isFile: is("file"), mode: 0 };
  }

  makeDirectory(location: string): void {
    this.#put(location, "directory");
  }

  removeDirectory(location: string): void {
    const isFilled =
      this.#filled.has(location) || (!this.#made.has(location) && fs.readdirSync(onDisk(location)).length);
    if (isFilled) throw systemError("ENOTEMPTY", "directory not empty");
    // Only a rename follows, which must find no directory here.
    this.#put(location, "file");
  }

  rename(_: string, to: string, type: EntryType): void {
    if (this.look(to)?.isDirectory()) throw systemError("EISDIR", "illegal operation on a directory");
    this.#put(to, type);
  }

  /** Only making both would tell. */
  areDistinct(): boolean {
    return true;
  }

  #put(location: string, type: EntryType): void {
    const parent = path.dirname(location);
    if (!this.#made.has(parent) && !this.#filled.has(parent)) fs.accessSync(onDisk(parent), fs.constants.W_OK);
    this.#filled.add(parent);
    this.#made.set(location, type);
  }
}
