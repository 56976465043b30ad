import fs from "node:fs";
import {
  type ArchiveEntry,
  ArchiveError,
  type Chunks,
  type CommonOptions,
  type Entry,
  type Holdings,
  Source,
} from "@raft-archive/core";
import {
  ATTRIBUTES,
  concat,
  ioError,
  LossCounter,
  type Operation,
  parentOf,
  truePath,
} from "@raft-archive/core/internal";
import { writeFully } from "../files/descriptors.ts";
import { onDisk, temporaryName } from "../system/paths.ts";
import { Attributes, type RestoreOptions } from "./attributes.ts";
import { Destination } from "./destination.ts";
import type { FileThread } from "./file-thread.ts";
import { putFile, UnfinishedFile } from "./put-file.ts";
import { refuse, relativePath } from "./safe-path.ts";
import { makeSpecialFile } from "./special-files.ts";

export interface ExtractorOptions extends RestoreOptions, Pick<CommonOptions, "threads"> {
  /** Replaces files that were there before. Otherwise each is an error. */
  overwrite?: boolean;
  /** Passes over files that were there before, with no error. */
  keepExisting?: boolean;
  /** Creates devices and named pipes. Otherwise each is left out with a warning. */
  devices?: boolean;
}

// Fewer than this are done before a thread has started.
const SMALL_FILES_FOR_THREAD = 300;

// What Node cannot set, and a user would miss. Nobody misses what lies below a microsecond.
const DISK: Holdings = {
  types: [],
  attributes: ATTRIBUTES.filter((attribute) => attribute !== "xattrs" && attribute !== "acl"),
  timeStep: 1,
};

/** Consumes entries onto the disk. Each is made under a temporary name, so none is ever seen half done. */
export class Extractor {
  readonly losses: LossCounter = new LossCounter();
  /** Of files that `add` had already accepted. The caller takes them out. */
  readonly lateFailures: ArchiveError[] = [];
  entries = 0;

  readonly #destination: Destination;
  readonly #attributes: Attributes;
  readonly #options: ExtractorOptions;
  readonly #operation: Operation;
  readonly #directories = new Map<string, Entry>();
  readonly #temporaryName = temporaryName();
  #thread?: FileThread;
  #smallFiles = 0;

  constructor(root: string, options: ExtractorOptions, operation: Operation) {
    this.#destination = new Destination(
      root,
      options.keepExisting ? "keep" : options.overwrite ? "replace" : "fail",
      () => this.#thread?.settle(),
    );
    this.#attributes = new Attributes(options, operation);
    this.#options = options;
    this.#operation = operation;
    this.losses.measureAgainst(DISK);
  }

  /** False if the entry was passed over. */
  async add(entry: Entry, origin: ArchiveEntry): Promise<boolean> {
    if (origin.error) throw origin.error;
    const path = relativePath(truePath(entry));
    if (entry.path.startsWith("/") && path)
      this.#operation.warnOnce("absolute-path", 'removed the leading "/" from names');
    try {
      if (entry.type === "directory" || (!path && entry.type === "file" && entry.size === 0))
        this.#addDirectory(path, entry);
      else if (!path) throw refuse("it has no name");
      else if (!this.#isWanted(entry) || !this.#destination.prepare(path)) return false;
      else if (entry.type === "file") await this.#addFile(path, entry, origin);
      else await this.#addOther(path, entry);
    } catch (error) {
      throw isSystemError(error) ? ioError("extract it", error) : error;
    }
    this.entries++;
    this.losses.compare(entry);
    return true;
  }

  /** Directories come last and deepest first, since adding to one changes its time and its mode may forbid it. */
  async finish(onError: (error: ArchiveError) => void): Promise<void> {
    await this.#thread?.close();
    for (const error of this.lateFailures.splice(0)) onError(error);
    for (const path of [...this.#directories.keys()].sort().reverse()) {
      const entry = this.#directories.get(path) as Entry;
      const location = this.#destination.locate(path);
      try {
        const stats = fs.lstatSync(location);
        if (stats.isDirectory()) this.#attributes.setOnPath(location, entry, () => stats.mode);
      } catch (error) {
        onError(ioError("set the directory's attributes", error, entry.path));
      }
      await this.#operation.pace();
    }
  }

  #isWanted({ type, path }: Entry): boolean {
    const isSpecial = type === "fifo" || type.endsWith("-device");
    if (type !== "socket" && (!isSpecial || this.#options.devices)) return true;
    const mend = isSpecial ? "; --devices (devices) creates it" : "";
    this.#operation.warn("special-file-skipped", `a ${type.replace("-", " ")} was left out${mend}`, path);
    this.losses.count("entry");
    return false;
  }

  #addDirectory(path: string, entry: Entry): void {
    if (!this.#destination.makeDirectory(path, ((entry.mode ?? 0o777) & 0o777) | 0o700)) return;
    // A directory that was already there is the user's, and the destination itself most of all.
    const isOurs =
      this.#destination.made.has(path) || (this.#options.overwrite && !this.#options.keepExisting && path !== "");
    if (isOurs && entry.type === "directory") this.#directories.set(path, entry);
  }

  async #addFile(path: string, entry: Entry, origin: ArchiveEntry): Promise<void> {
    const chunks = origin.storedChunks();
    const temporary = this.#temporaryBeside(path);
    const plan = this.#attributes.planFile(entry, this.#destination.absolute(temporary));
    if (Array.isArray(chunks) && !entry.sparse && this.#destination.isSurelyFree(path)) {
      const [content, location] = [concat(chunks), this.#destination.absolute(path)];
      if (++this.#smallFiles === SMALL_FILES_FOR_THREAD) await this.#startThread();
      if (!this.#thread?.offer(path, plan, content, location)) putFile(plan, content, location);
      return this.#destination.record(path, "file");
    }
    const file = new UnfinishedFile(plan);
    try {
      await writeContent(file.fd, entry, chunks);
      file.finish();
      this.#commit(temporary, path, entry);
    } catch (error) {
      file.discard();
      throw error;
    }
  }

  async #startThread(): Promise<void> {
    const { threads = (await import("node:os")).availableParallelism() } = this.#options;
    if (threads === 1) return;
    this.#thread = new (await import("./file-thread.ts")).FileThread(({ path, code, message }) => {
      this.#destination.made.delete(path);
      this.entries--;
      this.lateFailures.push(ioError("extract it", Object.assign(new Error(message), { code }), path));
    });
  }

  async #addOther(path: string, entry: Entry): Promise<void> {
    // A link may replace a directory or name a file, so no file may still be on its way.
    this.#thread?.settle();
    // A special file is made at the top, where its name is sure to be text that a tool can take.
    const temporary = entry.type.endsWith("link") ? this.#temporaryBeside(path) : this.#temporaryName;
    const location = this.#destination.locate(temporary);
    let made = entry;
    if (entry.type === "hardlink") made = this.#makeHardLink(location, entry);
    else if (entry.type !== "symlink") await makeSpecialFile(String(location), entry);
    else if (entry.linkTarget && !entry.linkTarget.includes("\0")) fs.symlinkSync(onDisk(entry.linkTarget), location);
    else throw new ArchiveError("corrupt", "the link's target is empty or contains a NUL byte");
    try {
      if (entry.type !== "hardlink") this.#attributes.setOnPath(location, entry, () => fs.lstatSync(location).mode);
      this.#commit(temporary, path, made);
    } finally {
      // Also after success: renaming a hard link onto another name of the same file leaves both.
      if (fs.lstatSync(location, { throwIfNoEntry: false })) fs.unlinkSync(location);
    }
  }

  /** Returns the entry with the type of what it now names. */
  #makeHardLink(location: string | Buffer, entry: Entry): Entry {
    const target = relativePath(entry.linkTarget ?? "", "the hard link's target");
    const type = this.#destination.made.get(target);
    // A file that was there before could itself be a hard link to anywhere.
    if (!type || type === "directory")
      throw refuse(`the hard link's target "${entry.linkTarget}" is no file that was extracted`);
    const existing = this.#destination.locate(target);
    // Some systems follow a symbolic link when making a hard link to it.
    if (type === "symlink" && process.platform !== "linux")
      fs.symlinkSync(fs.readlinkSync(existing, "buffer"), location);
    else fs.linkSync(existing, location);
    return { ...entry, type };
  }

  #commit(temporary: string, path: string, { type }: Entry): void {
    this.#destination.commit(temporary, path, type);
    this.#directories.delete(path);
  }

  #temporaryBeside(path: string): string {
    const parent = parentOf(path);
    return parent ? `${parent}/${this.#temporaryName}` : this.#temporaryName;
  }
}

async function writeContent(fd: number, entry: Entry, chunks: Chunks): Promise<void> {
  if (entry.sparse) return writeExtents(fd, entry, new Source(chunks));
  let position = 0;
  for await (const chunk of chunks) {
    writeFully(fd, chunk, position);
    position += chunk.length;
  }
}

async function writeExtents(fd: number, { sparse = [], size }: Entry, data: Source): Promise<void> {
  for (const { offset, length } of sparse) {
    let position = offset;
    for await (const chunk of data.chunks(length)) {
      writeFully(fd, chunk, position);
      position += chunk.length;
    }
  }
  // Reaching the end of the data is what verifies its checksum.
  await data.fill(1);
  fs.ftruncateSync(fd, size);
}

/** A failed system call, or a value that Node will not pass to one, such as an id past 32 bits. */
function isSystemError(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof ArchiveError) return false;
  return "syscall" in error || ("code" in error && error.code === "ERR_OUT_OF_RANGE");
}
