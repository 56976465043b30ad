import fs from "node:fs";
import {
  ArchiveError,
  type CommonOptions,
  type Entry,
  type EntryType,
  type Holdings,
  type Losses,
  type MaybePromise,
} from "@raft-archive/core";
import {
  ATTRIBUTES,
  blame,
  describeLosses,
  ioError,
  LossCounter,
  type Member,
  type Operation,
  parentOf,
  run,
  type Steps,
  truePath,
} from "@raft-archive/core/internal";
import { host } from "../system/host.ts";
import { onDisk, removeQuietly, statusOf } from "../system/paths.ts";
import type { Xattrs } from "../system/xattrs.ts";
import { Attributes, type RestoreOptions } from "./attributes.ts";
import { Destination, type Directory, type Spot } from "./destination.ts";
import { FileMaker } from "./file-maker.ts";
import { throughOldLinks } from "./follow-links.ts";
import type { Ground } from "./ground.ts";
import { checkTarget, copyOf, SymbolicLinks, typeOfTarget } from "./links.ts";
import { applySettings, BY_PATH } from "./put-file.ts";
import { Refusals } from "./refusals.ts";
import { joinPath, nameOf, refuse, relativePath } from "./safe-path.ts";
import { makeSpecialFile } from "./special-files.ts";
import { chunksOfFile } from "./write-content.ts";

/** How entries become files on disk. */
export interface PlaceOptions extends RestoreOptions, Pick<CommonOptions, "threads"> {
  /** Replaces files that were there before. Otherwise each is an error. */
  overwrite?: boolean;
  /** Passes over files that were there before, with no error. */
  keepExisting?: boolean;
  /** Creates devices and named pipes. Otherwise each is left out with a warning. */
  devices?: boolean;
}

/** With what tar does to lay one archive over another. */
export interface ExtractorOptions extends PlaceOptions {
  /** Lets a hard link name a regular file that was in the destination before. */
  linksToExisting?: boolean;
  /** Follows the symbolic links that were there before, if they lead to directories inside the destination. */
  keepDirectoryLinks?: boolean;
  /** Makes exact modes the default, as they are for root: a disk that refuses them is then no failure. */
  ignoresUmask?: boolean;
  /** Makes the entries on an imagined ground, without their contents, and tells of each. */
  dryRun?: {
    ground: Ground;
    tell(action: "create" | "replace" | "keep", entry: Entry, path: string): MaybePromise<void>;
  };
  /** Leaves holes for zeros that the archive does not mark as such. */
  makesHoles?: boolean;
}

/** That of a reader also holds the limits on expansion. */
export type ExtractorOperation = Operation & { expansion?: { checkContent(total: number): void } };

/** All but what is not set and a user would miss. Nobody misses what lies below a microsecond. */
function holdingsOfDisk(hasXattrs: boolean): Holdings {
  const attributes = ATTRIBUTES.filter((name) => name !== "acl" && (name !== "xattrs" || hasXattrs));
  return { types: [], attributes, timeStep: 1 };
}

/** Consumes entries onto the disk. Each is made under a temporary name, so none is ever seen half done. */
export class Extractor {
  /** Of files that `add` had already accepted. The caller takes them out. */
  readonly lateFailures: ArchiveError[] = [];
  entries = 0;

  readonly #options: ExtractorOptions;
  readonly #operation: ExtractorOperation;
  readonly #destination: Destination;
  readonly #attributes: Attributes;
  readonly #links: SymbolicLinks;
  readonly #losses = new LossCounter();
  readonly #refusals = new Refusals(this.#losses);
  readonly #files: FileMaker;

  constructor(root: string, options: ExtractorOptions, operation: ExtractorOperation, xattrs: Xattrs | undefined) {
    const existing = options.keepExisting ? "keep" : options.overwrite ? "replace" : "fail";
    this.#options = options;
    this.#operation = operation;
    this.#destination = new Destination(root, existing, () => this.#files.settle(), options.dryRun?.ground);
    this.#attributes = new Attributes(options, operation, xattrs);
    this.#links = new SymbolicLinks(this.#destination);
    this.#files = new FileMaker({
      destination: this.#destination,
      attributes: this.#attributes,
      refusals: this.#refusals,
      threads: options.threads,
      makesHoles: options.makesHoles,
      onLateFailure: (error, path) => {
        this.entries--;
        this.lateFailures.push(blame(ioError("extract it", error), path));
      },
    });
    this.#losses.measureAgainst(holdingsOfDisk(xattrs !== undefined));
  }

  get losses(): Losses {
    return this.#losses.losses;
  }

  /** False if the entry was passed over. */
  *add(entry: Entry, origin: Member): Steps<boolean> {
    if (origin.error) throw origin.error;
    try {
      const path = this.#placeOf(relativePath(truePath(entry)), entry.type === "directory");
      if (entry.path.startsWith("/") && path) {
        this.#operation.warnOnce("absolute-path", 'removed the leading "/" from names');
      }
      const isDirectory = entry.type === "directory" || (!path && entry.type === "file" && entry.size === 0);
      if (!isDirectory && !path) throw refuse("it has no name");
      if (this.#options.dryRun) {
        if (!(yield* this.#imagine(path, entry, isDirectory))) return false;
      } else if (isDirectory) this.#addDirectory(path, entry);
      else {
        const spot = this.#isWanted(entry) ? this.#destination.prepare(path) : undefined;
        if (!spot) return false;
        yield* entry.type === "file"
          ? this.#files.make(spot, entry, origin.open(false), origin.entry.size)
          : this.#addOther(spot, entry);
      }
    } catch (error) {
      this.#files.changeTemporaryName();
      throw isSystemError(error) ? ioError("extract it", error) : error;
    }
    this.entries++;
    this.#losses.compare(entry);
    return true;
  }

  /** Does what has to wait for the last entry, and reports what could not be restored. */
  async finish(onError: (error: ArchiveError) => void): Promise<void> {
    this.#files.close();
    for (const error of this.lateFailures.splice(0)) onError(error);
    for (const [spot, entry] of this.#links.mistyped()) {
      try {
        await run(this.#addOther(spot, entry));
      } catch (error) {
        onError(ioError("extract it", error, entry.path));
      }
    }
    // From the inside out, since a directory's mode may forbid entering it.
    for (const directory of [...this.#destination.directories.values()].reverse()) {
      try {
        this.#finishDirectory(directory);
      } catch (error) {
        onError(ioError("set the directory's attributes", error, directory.path));
      }
      await this.#operation.pace();
    }
    const { acl, xattrs } = this.losses;
    if (acl) this.#operation.warn("loss", `not restored, as Node cannot set them: ${describeLosses({ acl })}`);
    if (xattrs && !this.#options.xattrs) {
      this.#operation.warn("loss", `not restored without --xattrs (xattrs): ${describeLosses({ xattrs })}`);
    }
    this.#refusals.report(this.#options, this.#operation, onError);
  }

  #placeOf(path: string, isDirectory: boolean): string {
    if (!this.#options.keepDirectoryLinks) return path;
    if (isDirectory) return throughOldLinks(this.#destination, path);
    return joinPath(throughOldLinks(this.#destination, parentOf(path)), nameOf(path));
  }

  #isWanted({ type, path }: Entry): boolean {
    const isSpecial = type === "fifo" || type.endsWith("-device");
    if (type !== "socket" && (!isSpecial || this.#options.devices)) return true;
    const mend = isSpecial ? "; --devices (devices) creates it" : "";
    this.#operation.warn("special-file-skipped", `a ${type.replace("-", " ")} was left out${mend}`, path);
    this.#losses.count("entry");
    return false;
  }

  #addDirectory(path: string, entry: Entry): void {
    const directory = this.#destination.makeDirectory(path, ((entry.mode ?? 0o777) & 0o777) | 0o700);
    if (!directory || entry.type !== "directory") return;
    const { overwrite, keepExisting } = this.#options;
    // A directory that was already there is the user's, and the destination itself most of all.
    if (directory.madeWith !== undefined || (overwrite && !keepExisting && path !== "")) directory.entry = entry;
  }

  *#imagine(path: string, entry: Entry, isDirectory: boolean): Steps<boolean> {
    if (!isDirectory && !this.#isWanted(entry)) return false;
    const destination = this.#destination;
    const old = destination.look(path);
    const spot = isDirectory ? undefined : destination.prepare(path);
    if (spot && entry.type === "symlink") checkTarget(entry);
    if (spot) destination.commit("", spot, entry.type === "hardlink" ? this.#targetOf(entry).type : entry.type);
    const isMade = isDirectory ? destination.makeDirectory(path, 0) && !old?.isDirectory() : spot;
    if (path) yield this.#options.dryRun?.tell(!isMade ? "keep" : old ? "replace" : "create", entry, path);
    return isDirectory || spot !== undefined;
  }

  #targetOf({ linkTarget = "" }: Entry): { target: string; type: EntryType } {
    const target = this.#placeOf(relativePath(linkTarget, "the hard link's target"), false);
    return { target, type: typeOfTarget(this.#destination, target, this.#options.linksToExisting) };
  }

  #finishDirectory({ path, madeWith, entry }: Directory): void {
    if (!entry) return;
    const location = this.#destination.locate(path);
    const isKnown = madeWith !== undefined && this.#destination.isChecked(path);
    let settings = isKnown ? this.#attributes.settingsOfNew(entry, location, madeWith) : undefined;
    if (!settings) {
      const stats = this.#destination.look(path);
      // On a case-blind disk a link under another spelling may have taken its place.
      if (!stats?.isDirectory()) return;
      settings = this.#attributes.settingsOf(entry, location, stats.mode);
    }
    applySettings(BY_PATH, location, settings, this.#refusals.add);
  }

  *#addOther(spot: Spot, entry: Entry): Steps {
    // A link may name a file or replace a directory, so no file may still be on its way.
    if (entry.type === "hardlink" || !spot.isSurelyFree) this.#files.settle();
    if (entry.type === "hardlink") return yield* this.#addHardLink(spot, entry);
    // A special file is made at the top, where its name is sure to be text that a tool can take.
    const temporary = this.#files.temporaryIn(
      entry.type === "symlink" ? spot.directory.location : this.#destination.locate(""),
    );
    if (entry.type === "symlink") this.#links.make(spot, entry, temporary);
    else yield makeSpecialFile(temporary, entry);
    try {
      const mode = entry.type === "symlink" ? 0 : Number(statusOf(temporary).mode);
      applySettings(BY_PATH, temporary, this.#attributes.settingsOf(entry, temporary, mode), this.#refusals.add);
      this.#destination.commit(temporary, spot, entry.type);
    } catch (error) {
      removeQuietly(temporary);
      throw error;
    }
  }

  *#addHardLink(spot: Spot, link: Entry): Steps {
    const { target, type } = this.#targetOf(link);
    const existing = this.#destination.locate(target);
    const asSymlink = (): Steps => this.#addOther(spot, { ...link, type, linkTarget: host.readLink(existing) });
    if (type === "symlink" && !host.linksSymlinks) return yield* asSymlink();
    const temporary = this.#files.temporaryIn(spot.directory.location);
    try {
      fs.linkSync(onDisk(existing), onDisk(temporary));
    } catch (error) {
      if (type !== "file" && type !== "symlink") throw error;
      yield* type === "file" ? this.#addCopy(spot, link, target) : asSymlink();
      return this.#refusals.add("hardlink", error);
    }
    try {
      this.#destination.commit(temporary, spot, type);
    } finally {
      // Renaming a hard link onto another name of the same file succeeds, and leaves both.
      removeQuietly(temporary);
    }
  }

  /** Copies count as content, or a few links to one large file would fill the disk past every limit. */
  *#addCopy(spot: Spot, link: Entry, target: string): Steps {
    const existing = this.#destination.locate(target);
    const stats = fs.lstatSync(onDisk(existing));
    this.#operation.advance(stats.size);
    this.#operation.expansion?.checkContent(this.#operation.progress.bytes);
    const copy = copyOf(link, stats, this.#destination.madeAt(target) !== undefined);
    yield* this.#files.make(spot, copy, chunksOfFile(existing, stats.size, this.#operation), stats.size);
  }
}

/** A failed system call, or a value that Node will not pass to one, such as a size past 53 bits. */
function isSystemError(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof ArchiveError) return false;
  return "syscall" in error || ("code" in error && error.code === "ERR_OUT_OF_RANGE");
}
