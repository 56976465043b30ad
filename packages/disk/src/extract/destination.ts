import fs from "node:fs";
import { ArchiveError, type EntryType } from "@raft-archive/core";
import { ioError, parentOf } from "@raft-archive/core/internal";
import { alreadyExists } from "../files/file-output.ts";
import { host } from "../system/host.ts";
import { errorCode, isDirectory, MOST_LINKS, onDisk, pathFrom, realPath } from "../system/paths.ts";
import { joinPath, refuse } from "./safe-path.ts";

/** What happens when a name was taken before extraction began. */
export type Existing = "fail" | "replace" | "keep";

/**
 * The directory being extracted into. Every directory on the way to an entry is checked to be a real one,
 * so nothing is ever reached through a link. Paths are relative, as `relativePath` gives them.
 */
export class Destination {
  /** What this extraction has put where. These may be replaced freely: the later entry wins. */
  readonly made: Map<string, EntryType> = new Map();

  readonly #root: string;
  readonly #existing: Existing;
  readonly #settle: () => void;
  readonly #verified = new Set<string>([""]);
  /** The first spelling of each name, by the form that a case-blind disk compares. */
  readonly #spellings = new Map<string, string>();

  /** `settle` completes the files that were recorded but are still being made, before the disk is looked at. */
  constructor(root: string, existing: Existing, settle: () => void) {
    this.#settle = settle;
    this.#root = pathFrom(".", root);
    this.#existing = existing;
    try {
      // Windows refuses to make a drive's root, even recursively.
      if (isDirectory(this.#root)) return;
      fs.mkdirSync(onDisk(this.#root), { recursive: true });
      // "new/../old" is made to exist without being new.
      if (fs.readdirSync(onDisk(this.#root)).length === 0) this.made.set("", "directory");
    } catch (error) {
      throw ioError(`create the directory "${root}"`, error);
    }
  }

  locate(path: string): string {
    return `${this.#root}/${path}`;
  }

  /** What is at `path`, unless the way to it leads through anything but directories. */
  look(path: string): fs.Stats | undefined {
    const isReal = (parent: string): boolean => this.#lstat(parent)?.isDirectory() === true;
    return this.#uncheckedParents(path).every(isReal) ? this.#lstat(path) : undefined;
  }

  /** The directory that `path` leads to, by a path without links. Undefined if that way leaves the destination. */
  followToDirectory(path: string): string | undefined {
    const ahead = path.split("/").reverse();
    let here = "";
    for (let part = ahead.pop(), links = 0; part !== undefined; part = ahead.pop()) {
      if (part === "" || part === ".") continue;
      if (part === ".." && here === "") return undefined;
      const next = part === ".." ? parentOf(here) : joinPath(here, part);
      const stats = host.forbids(next) ? undefined : this.#lstat(next);
      if (next === "" || stats?.isDirectory()) here = next;
      else if (stats?.isSymbolicLink() && ++links <= MOST_LINKS) {
        const target = host.readLink(this.locate(next));
        const isAbsolute = host.splitRoot(target)[0] !== "";
        const way = isAbsolute ? this.#wayFromRoot(target) : target;
        if (way === undefined) return undefined;
        if (isAbsolute) here = "";
        ahead.push(...way.split("/").reverse());
      } else return undefined;
    }
    return here;
  }

  /** `path` without the links to directories that were there before. One that leads out of the destination is refused. */
  throughOldLinks(path: string): string {
    if (this.#verified.has(path)) return path;
    let here = "";
    const parts = path.split("/");
    for (const [index, part] of parts.entries()) {
      const next = joinPath(here, part);
      const isOld = !this.made.has(next);
      const directory = this.#verified.has(next) ? next : isOld ? this.followToDirectory(next) : undefined;
      if (directory !== undefined) here = directory;
      else if (isOld && isDirectory(this.locate(next))) {
        throw refuse(`the symbolic link "${next}" leads out of the destination`);
      } else return [next, ...parts.slice(index + 1)].join("/");
    }
    return here;
  }

  #wayFromRoot(absolute: string): string | undefined {
    const root = host.splitRoot(realPath(this.#root)).join("").replace(/\/?$/, "/");
    return `${absolute}/`.startsWith(root) ? absolute.slice(root.length) : undefined;
  }

  record(path: string, type: EntryType): void {
    this.made.set(path, type);
    this.#spellings.set(fold(path), path);
  }

  /** Readies `path` for something other than a directory to be renamed onto it. False if the old one stays. */
  prepare(path: string): boolean {
    this.#ensureParents(path);
    const old = this.#occupant(path);
    if (!old) return true;
    this.#checkCollision(path, old);
    return this.#mayReplace(path);
  }

  /** Moves a finished file or link from its absolute path into place. A rename replaces a link and never follows it. */
  commit(temporary: string, path: string, type: EntryType): void {
    try {
      host.rename(temporary, this.locate(path));
    } catch (error) {
      if (!this.#lstat(path)?.isDirectory()) throw error;
      this.#removeEmptyDirectory(path);
      host.rename(temporary, this.locate(path));
    }
    this.record(path, type);
  }

  /** Makes a directory, or accepts one that is there. False if something else stays in its place. */
  makeDirectory(path: string, mode: number): boolean {
    if (this.#verified.has(path)) return true;
    this.#ensureParents(path);
    const old = this.#occupant(path);
    if (old && !old.isDirectory()) {
      this.#checkCollision(path, old);
      if (!this.#mayReplace(path)) return false;
      fs.unlinkSync(onDisk(this.locate(path)));
    }
    this.#adoptDirectory(path, old?.isDirectory() ? undefined : mode);
    return true;
  }

  /** From the top down. */
  #uncheckedParents(path: string): string[] {
    const parents: string[] = [];
    for (let parent = parentOf(path); !this.#verified.has(parent); parent = parentOf(parent)) parents.push(parent);
    return parents.reverse();
  }

  #ensureParents(path: string): void {
    for (const parent of this.#uncheckedParents(path)) {
      const old = this.#occupant(parent);
      if (old?.isSymbolicLink()) throw refuse(`the path leads through the symbolic link "${parent}"`);
      if (old && !old.isDirectory()) {
        this.#checkCollision(parent, old);
        if (!this.#mayReplace(parent)) throw new ArchiveError("io", `"${parent}" is not a directory`);
        fs.unlinkSync(onDisk(this.locate(parent)));
      }
      this.#adoptDirectory(parent, old?.isDirectory() ? undefined : 0o777);
    }
  }

  /** `mode` is given if the directory has yet to be made. */
  #adoptDirectory(path: string, mode: number | undefined): void {
    if (mode !== undefined) {
      fs.mkdirSync(onDisk(this.locate(path)), mode);
      this.record(path, "directory");
    }
    this.#verified.add(path);
  }

  /** A directory that this extraction made holds only what it put there. A "~" could meet a DOS short name. */
  isSurelyFree(path: string): boolean {
    return this.made.get(parentOf(path)) === "directory" && !path.includes("~") && !this.#spellings.has(fold(path));
  }

  #mayReplace(path: string): boolean {
    if (this.made.has(path) || this.#existing === "replace") return true;
    if (this.#existing === "keep") return false;
    throw alreadyExists(path);
  }

  #checkCollision(path: string, old: fs.Stats): void {
    const other = this.#spellings.get(fold(path));
    if (other === undefined || other === path || this.made.has(path) || this.#lstat(other)?.ino !== old.ino) return;
    throw new ArchiveError("io", `its name collides with "${other}" on this disk, which ignores case or accents`);
  }

  #removeEmptyDirectory(path: string): void {
    try {
      fs.rmdirSync(onDisk(this.locate(path)));
    } catch (error) {
      if (errorCode(error) !== "ENOTEMPTY") throw error;
      throw new ArchiveError("io", "a directory that is not empty has this name", { cause: error });
    }
    // On a case-blind disk the directory may be remembered under another spelling, so all are checked anew.
    this.#verified.clear();
    this.#verified.add("");
  }

  #occupant(path: string): fs.Stats | undefined {
    return this.isSurelyFree(path) ? undefined : this.#lstat(path);
  }

  #lstat(path: string): fs.Stats | undefined {
    this.#settle();
    return fs.lstatSync(onDisk(this.locate(path)), { throwIfNoEntry: false });
  }
}

/** Coarser than any disk's own comparison: names that differ after it are different everywhere. */
function fold(path: string): string {
  if (!/[^ -~]|[. ]$/.test(path)) return path.toLowerCase();
  return path
    .normalize("NFKD")
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replace(/\p{Cf}|(?<![. ])[. ]+$/gu, "");
}
