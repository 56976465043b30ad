import fs from "node:fs";
import {
  type ArchiveEntry,
  ArchiveError,
  type Chunks,
  type CommonOptions,
  type Entry,
  type Holdings,
  type Losses,
} from "@raft-archive/core";
import {
  ATTRIBUTES,
  blame,
  concat,
  describeLosses,
  ioError,
  LossCounter,
  type Operation,
  parentOf,
  truePath,
} from "@raft-archive/core/internal";
import { host } from "../system/host.ts";
import { onDisk, removeQuietly, temporaryName } from "../system/paths.ts";
import type { Xattrs } from "../system/xattrs.ts";
import { Attributes, type RestoreOptions } from "./attributes.ts";
import { Destination } from "./destination.ts";
import type { FileThread } from "./file-thread.ts";
import { copyOf, SymbolicLinks, typeOfTarget } from "./links.ts";
import { applySettings, BY_PATH, type FilePlan, putFile, UnfinishedFile } from "./put-file.ts";
import { Refusals } from "./refusals.ts";
import { joinPath, refuse, relativePath } from "./safe-path.ts";
import { makeSpecialFile } from "./special-files.ts";
import { chunksOfFile, writeContent } from "./write-content.ts";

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
}

/** That of a reader also holds the limits on expansion. */
export type ExtractorOperation = Operation & { expansion?: { checkContent(total: number): void } };

// Fewer than this are done before a thread has started.
const SMALL_FILES_FOR_THREAD = 300;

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
  readonly #directories = new Map<string, Entry>();
  #temporaryName = temporaryName();
  #thread?: FileThread;
  #smallFiles = 0;

  constructor(root: string, options: ExtractorOptions, operation: ExtractorOperation, xattrs: Xattrs | undefined) {
    const existing = options.keepExisting ? "keep" : options.overwrite ? "replace" : "fail";
    this.#options = options;
    this.#operation = operation;
    this.#destination = new Destination(root, existing, () => this.#thread?.settle());
    this.#attributes = new Attributes(options, operation, xattrs);
    this.#links = new SymbolicLinks(this.#destination);
    this.#losses.measureAgainst(holdingsOfDisk(xattrs !== undefined));
  }

  get losses(): Losses {
    return this.#losses.losses;
  }

  /** False if the entry was passed over. */
  async add(entry: Entry, origin: ArchiveEntry): Promise<boolean> {
    if (origin.error) throw origin.error;
    try {
      const path = this.#placeOf(relativePath(truePath(entry)), entry.type === "directory");
      if (entry.path.startsWith("/") && path) {
        this.#operation.warnOnce("absolute-path", 'removed the leading "/" from names');
      }
      if (entry.type === "directory" || (!path && entry.type === "file" && entry.size === 0)) {
        this.#addDirectory(path, entry);
      } else if (!path) throw refuse("it has no name");
      else if (!this.#isWanted(entry) || !this.#destination.prepare(path)) return false;
      else {
        const work = entry.type === "file" ? this.#addFile(path, entry, origin) : this.#addOther(path, entry);
        if (work) await work;
      }
    } catch (error) {
      throw this.#failureOf(error);
    }
    this.entries++;
    this.#losses.compare(entry);
    return true;
  }

  /** Does what has to wait for the last entry, and reports what could not be restored. */
  async finish(onError: (error: ArchiveError) => void): Promise<void> {
    this.#thread?.close();
    for (const error of this.lateFailures.splice(0)) onError(error);
    for (const [path, entry] of this.#links.mistyped()) {
      await this.#addOther(path, entry).catch((error) => onError(ioError("extract it", error, entry.path)));
    }
    // Deepest first, since adding to a directory changes its time and its mode may forbid it.
    for (const path of [...this.#directories.keys()].sort().reverse()) {
      const entry = this.#directories.get(path) as Entry;
      try {
        this.#setOnPath(this.#destination.locate(path), entry);
      } catch (error) {
        onError(ioError("set the directory's attributes", error, entry.path));
      }
      const turn = this.#operation.pace();
      if (turn) await turn;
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
    if (isDirectory) return this.#destination.throughOldLinks(path);
    return joinPath(this.#destination.throughOldLinks(parentOf(path)), path.slice(path.lastIndexOf("/") + 1));
  }

  #failureOf(error: unknown): unknown {
    // A temporary file that could not be removed must not stand in the way of the next.
    this.#temporaryName = temporaryName();
    return isSystemError(error) ? ioError("extract it", error) : error;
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
    if (!this.#destination.makeDirectory(path, ((entry.mode ?? 0o777) & 0o777) | 0o700)) return;
    // A directory that was already there is the user's, and the destination itself most of all.
    const isOurs =
      this.#destination.made.has(path) || (this.#options.overwrite && !this.#options.keepExisting && path !== "");
    if (isOurs && entry.type === "directory") this.#directories.set(path, entry);
  }

  /** A small file, which most are, takes no promise. */
  #addFile(path: string, entry: Entry, origin: ArchiveEntry): Promise<void> | undefined {
    const chunks = origin.storedChunks();
    if (!Array.isArray(chunks) || entry.sparse || !this.#destination.isSurelyFree(path)) {
      return this.#streamFile(path, entry, chunks);
    }
    const plan = this.#attributes.planFile(entry, this.#temporaryBeside(path));
    const content = concat(chunks);
    const location = this.#destination.locate(path);
    // The second thread hands back a file whose settings are refused, so there it would be made twice.
    const mayShare = !plan.setXattrs && !this.#refusals.areRoutine;
    if (!(mayShare && this.#thread?.offer(path, plan, content, location))) {
      putFile(plan, content, location, this.#refusals.add);
    }
    this.#destination.record(path, "file");
    return ++this.#smallFiles === SMALL_FILES_FOR_THREAD ? this.#startThread() : undefined;
  }

  async #streamFile(path: string, entry: Entry, chunks: Chunks): Promise<void> {
    const plan = this.#attributes.planFile(entry, this.#temporaryBeside(path));
    const file = new UnfinishedFile(plan);
    try {
      await writeContent(file.fd, entry, chunks);
      file.finish(this.#refusals.add);
      this.#commit(plan.temporary, path, "file");
    } catch (error) {
      file.discard();
      throw error;
    }
  }

  async #startThread(): Promise<void> {
    const { threads = (await import("node:os")).availableParallelism() } = this.#options;
    if (threads === 1) return;
    const { FileThread } = await import("./file-thread.ts");
    this.#thread = new FileThread((path, plan, content) => this.#makeLate(path, plan, content));
  }

  #makeLate(path: string, plan: FilePlan, content: Uint8Array): void {
    try {
      putFile(plan, content, this.#destination.locate(path), this.#refusals.add);
    } catch (error) {
      this.#destination.made.delete(path);
      this.entries--;
      this.lateFailures.push(blame(ioError("extract it", this.#failureOf(error)), path));
    }
  }

  async #addOther(path: string, entry: Entry): Promise<void> {
    // A link may replace a directory or name a file, so no file may still be on its way.
    this.#thread?.settle();
    if (entry.type === "hardlink") return this.#addHardLink(path, entry);
    // A special file is made at the top, where its name is sure to be text that a tool can take.
    const temporary = this.#temporaryBeside(entry.type === "symlink" ? path : "");
    if (entry.type === "symlink") this.#links.make(path, entry, temporary);
    else await makeSpecialFile(temporary, entry);
    try {
      this.#setOnPath(temporary, entry);
      this.#commit(temporary, path, entry.type);
    } catch (error) {
      removeQuietly(temporary);
      throw error;
    }
  }

  async #addHardLink(path: string, link: Entry): Promise<void> {
    const target = this.#placeOf(relativePath(link.linkTarget ?? "", "the hard link's target"), false);
    const type = typeOfTarget(this.#destination, target, this.#options.linksToExisting);
    const existing = this.#destination.locate(target);
    const asSymlink = (): Promise<void> => this.#addOther(path, { ...link, type, linkTarget: host.readLink(existing) });
    if (type === "symlink" && !host.linksSymlinks) return asSymlink();
    const temporary = this.#temporaryBeside(path);
    try {
      fs.linkSync(onDisk(existing), onDisk(temporary));
    } catch (error) {
      if (type !== "file" && type !== "symlink") throw error;
      await (type === "file" ? this.#addCopy(path, link, target) : asSymlink());
      return this.#refusals.add("hardlink", error);
    }
    try {
      this.#commit(temporary, path, type);
    } finally {
      // Also after success: renaming a hard link onto another name of the same file leaves both.
      removeQuietly(temporary);
    }
  }

  /** Copies count as content, or a few links to one large file would fill the disk past every limit. */
  #addCopy(path: string, link: Entry, target: string): Promise<void> {
    const existing = this.#destination.locate(target);
    const stats = fs.lstatSync(onDisk(existing));
    this.#operation.advance(stats.size);
    this.#operation.expansion?.checkContent(this.#operation.progress.bytes);
    const copy = copyOf(link, stats, this.#destination.made.has(target));
    return this.#streamFile(path, copy, chunksOfFile(existing, stats.size, this.#operation));
  }

  #setOnPath(location: string, entry: Entry): void {
    const stats = fs.lstatSync(onDisk(location));
    // On a case-blind disk a link under another spelling may have taken a directory's place.
    if (entry.type === "directory" && !stats.isDirectory()) return;
    applySettings(BY_PATH, location, this.#attributes.settingsOf(entry, location, stats.mode), this.#refusals.add);
  }

  #commit(temporary: string, path: string, type: Entry["type"]): void {
    this.#destination.commit(temporary, path, type);
    this.#directories.delete(path);
  }

  #temporaryBeside(path: string): string {
    return this.#destination.locate(path.slice(0, path.lastIndexOf("/") + 1) + this.#temporaryName);
  }
}

/** A failed system call, or a value that Node will not pass to one, such as a size past 53 bits. */
function isSystemError(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof ArchiveError) return false;
  return "syscall" in error || ("code" in error && error.code === "ERR_OUT_OF_RANGE");
}
