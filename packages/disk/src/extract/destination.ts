import { ArchiveError, type Entry, type EntryType } from "@raft-archive/core";
import { ioError, parentOf } from "@raft-archive/core/internal";
import { alreadyExists } from "../files/file-output.ts";
import { errorCode, pathFrom } from "../system/paths.ts";
import { type Found, type Ground, REAL_GROUND } from "./ground.ts";
import { nameOf, refuse } from "./safe-path.ts";
import { fold } from "./spellings.ts";

/** What happens when a name was taken before extraction began. */
export type Existing = "fail" | "replace" | "keep";

/** A real directory of the destination. Names are kept here, as whole paths take long to hash and to fold. */
export interface Directory {
  readonly path: string;
  /** Absolute, with a "/" at the end. */
  readonly location: string;
  /** What this extraction passed to `mkdir`, if it made the directory. Then it holds only what was put there. */
  readonly madeWith?: number;
  /** What this extraction has put here. These may be replaced freely: the later entry wins. */
  readonly made: Map<string, EntryType>;
  /** The paths of those, by their folded names. Directories that may be one on this disk share it. */
  readonly spellings: Map<string, string>;
  readonly foldedPath: string;
  /** The entry whose attributes it is to get at the end. */
  entry?: Entry;
}

/** A name in a real directory. */
export interface Spot {
  readonly path: string;
  readonly directory: Directory;
  readonly name: string;
  readonly folded: string;
  /** Absolute. */
  readonly location: string;
  /** Whether it is known to be free without a look at the disk. */
  readonly isSurelyFree: boolean;
}

const ANY_MODE = 0o777;

/**
 * The directory being extracted into. Every directory on the way to an entry is checked to be a real one,
 * so nothing is ever reached through a link. Paths are relative, as `relativePath` gives them.
 */
export class Destination {
  /** Absolute. */
  readonly root: string;
  /** By path, each after the one that holds it. */
  readonly directories: Map<string, Directory> = new Map();

  readonly #existing: Existing;
  readonly #settle: () => void;
  readonly #ground: Ground;
  readonly #spellings = new Map<string, Directory["spellings"]>();
  /** The directories that are known to be there still. */
  readonly #checked = new Map<string, Directory>();
  /** Entries mostly come a directory at a time. */
  #latest: Directory;

  /** `settle` completes the files that were recorded but are still being made, before the disk is looked at. */
  constructor(root: string, existing: Existing, settle: () => void, ground: Ground = REAL_GROUND) {
    this.root = pathFrom(".", root);
    this.#existing = existing;
    this.#settle = settle;
    this.#ground = ground;
    try {
      this.#latest = this.#adopt("", "", ground.makeRoot(this.root) ? ANY_MODE : undefined);
    } catch (error) {
      throw ioError(`create the directory "${root}"`, error);
    }
  }

  locate(path: string): string {
    return `${this.root}/${path}`;
  }

  isChecked(path: string): boolean {
    return this.#checked.has(path);
  }

  /** What this extraction has put at `path`. */
  madeAt(path: string): EntryType | undefined {
    return this.directories.get(parentOf(path))?.made.get(nameOf(path));
  }

  /** What is at `path`, unless the way to it leads through anything but directories. */
  look(path: string): Found | undefined {
    const isReal = (parent: string): boolean => this.lookAt(parent)?.isDirectory() === true;
    return this.#uncheckedDownTo(parentOf(path)).every(isReal) ? this.lookAt(path) : undefined;
  }

  /** For a path whose parent is known to be a real directory. */
  lookAt(path: string): Found | undefined {
    this.#settle();
    return this.#ground.look(this.locate(path));
  }

  /** Readies `path` for something other than a directory to be renamed onto it. Undefined if the old one stays. */
  prepare(path: string): Spot | undefined {
    const spot = this.#spotOf(path);
    return spot.isSurelyFree || !this.lookAt(path) || this.#mayReplace(spot) ? spot : undefined;
  }

  /** Moves a finished file or link from its absolute path into place. A rename replaces a link and never follows it. */
  commit(temporary: string, spot: Spot, type: EntryType): void {
    try {
      this.#ground.rename(temporary, spot.location, type);
    } catch (error) {
      if (!this.lookAt(spot.path)?.isDirectory()) throw error;
      this.#removeEmptyDirectory(spot);
      this.#ground.rename(temporary, spot.location, type);
    }
    this.record(spot, type);
  }

  record({ directory, name, folded, path }: Spot, type: EntryType): void {
    directory.made.set(name, type);
    directory.spellings.set(folded, path);
  }

  /** For a file that was recorded ahead, and could not be made. */
  forget({ directory, name }: Spot): void {
    directory.made.delete(name);
  }

  /** Makes a directory, or accepts one that is there. Undefined if something else stays in its place. */
  makeDirectory(path: string, mode: number): Directory | undefined {
    return this.#checked.get(path) ?? this.#makeDirectory(this.#spotOf(path), mode, false);
  }

  #spotOf(path: string): Spot {
    const parent = parentOf(path);
    const directory = parent === this.#latest.path ? this.#latest : this.#reach(parent);
    const name = nameOf(path);
    const folded = fold(name);
    // A "~" could meet a DOS short name.
    const isSurelyFree = directory.madeWith !== undefined && !name.includes("~") && !directory.spellings.has(folded);
    return { path, directory, name, folded, location: directory.location + name, isSurelyFree };
  }

  /** Makes the directories that an entry only implies. */
  #reach(path: string): Directory {
    for (const step of this.#uncheckedDownTo(path)) {
      if (!this.#makeDirectory(this.#spotOf(step), ANY_MODE, true)) {
        throw new ArchiveError("io", `"${step}" is not a directory`);
      }
    }
    this.#latest = this.#checked.get(path) as Directory;
    return this.#latest;
  }

  #uncheckedDownTo(path: string): string[] {
    const steps: string[] = [];
    for (let step = path; !this.#checked.has(step); step = parentOf(step)) steps.push(step);
    return steps.reverse();
  }

  #makeDirectory(spot: Spot, mode: number, isImplied: boolean): Directory | undefined {
    const { path, location } = spot;
    const foldedPath = `${spot.directory.foldedPath}/${spot.folded}`;
    const old = spot.isSurelyFree ? undefined : this.lookAt(path);
    if (old?.isDirectory()) return this.#adopt(path, foldedPath, undefined);
    if (old?.isSymbolicLink() && isImplied) throw refuse(`the path leads through the symbolic link "${path}"`);
    if (old && !this.#mayReplace(spot)) return undefined;
    this.#ground.makeDirectory(location, mode, old !== undefined);
    this.record(spot, "directory");
    return this.#adopt(path, foldedPath, mode);
  }

  #adopt(path: string, foldedPath: string, madeWith: number | undefined): Directory {
    let directory = madeWith === undefined ? this.directories.get(path) : undefined;
    if (!directory) {
      const spellings = this.#spellings.get(foldedPath) ?? new Map();
      this.#spellings.set(foldedPath, spellings);
      const location = path ? `${this.root}/${path}/` : `${this.root}/`;
      directory = { path, location, madeWith, made: new Map(), spellings, foldedPath, entry: undefined };
      this.directories.set(path, directory);
    }
    this.#checked.set(path, directory);
    return directory;
  }

  /** For a spot that is taken. */
  #mayReplace({ path, directory, name, folded }: Spot): boolean {
    if (directory.made.has(name)) return true;
    const other = directory.spellings.get(folded) ?? path;
    if (other !== path && this.lookAt(other) && !this.#ground.areDistinct(this.root, path, other)) {
      throw new ArchiveError("io", `its name collides with "${other}" on this disk, which ignores case or accents`);
    }
    if (this.#existing === "fail") throw alreadyExists(path);
    return this.#existing === "replace";
  }

  #removeEmptyDirectory({ path, location }: Spot): void {
    try {
      this.#ground.removeDirectory(location);
    } catch (error) {
      if (errorCode(error) !== "ENOTEMPTY") throw error;
      throw new ArchiveError("io", "a directory that is not empty has this name", { cause: error });
    }
    this.directories.delete(path);
    // On a case-blind disk the directory may be remembered under another spelling, so all are checked anew.
    this.#checked.clear();
    this.#latest = this.#adopt("", "", undefined);
  }
}
