import fs from "node:fs";
import type { ArchiveError, Output, WriteOptions } from "@raft-archive/core";
import { type Consume, ioError, tidyPath, truePath, type Writer } from "@raft-archive/core/internal";
import {
  errorCode,
  FileChanged,
  onDisk,
  shortenName,
  type Walker,
  type WalkerOptions,
  walkerFor,
} from "@raft-archive/disk/internal";
import type { Members } from "../../shared/members.ts";
import { wantsXattrs } from "../attributes.ts";
import type { Job } from "../job.ts";
import { renamed } from "../renaming.ts";
import { chain, mapOf, type Step } from "../steps.ts";
import { nanosecondsOf, timeOfFlag } from "../values/dates.ts";
import { markers } from "./markers.ts";

const VCS_IGNORE_FILES = [".gitignore", ".hgignore", ".bzrignore", ".cvsignore"];

/** The disk as tar's flags see it: what is walked, what a fault counts for, and what has been stored. */
export class Trees {
  /** For -W and --remove-files: each entry's name in the archive, by its place on disk. */
  readonly stored: Map<string, string> = new Map();
  /** Also true if --ignore-failed-read has kept the fault from the exit status. */
  hasFailed = false;
  /** The operand that is being walked. */
  operand = "";
  /** Of the entry that the walk is at, as its operand spells it. */
  nameInHand = "";

  readonly #job: Job;
  readonly #members: Members;
  readonly #changes?: Step;
  readonly #isRecent: (stats: fs.BigIntStats) => boolean;
  #location = "";

  constructor(job: Job, members: Members, changes: Step | undefined) {
    this.#job = job;
    this.#members = members;
    this.#changes = changes;
    const [changed, modified] = ["newer", "newer-mtime"].map((flag) => timeOfFlag(job.line, flag));
    const since = changed ?? modified;
    const isSince = (time: bigint): boolean => !since || time >= nanosecondsOf(since);
    this.#isRecent = (stats) =>
      stats.isDirectory() || isSince(stats.mtimeNs) || (changed !== undefined && isSince(stats.ctimeNs));
  }

  walkerFor(writer: Writer, output: Output, options: WriteOptions): Walker {
    const { line, isGnu } = this.#job;
    const isMarked = markers(line);
    const shortening: Step = (entry) => {
      const name = shortenName(entry.path, writer.operation) || ".";
      return name === entry.path ? entry : renamed(entry, () => name);
    };
    const wantsHoles = line.has("sparse") || !(isGnu || line.has("no-read-sparse"));
    const walking: Partial<WalkerOptions> = {
      keepSpelling: true,
      absoluteNames: true,
      followLinks: line.has("dereference"),
      hardLinks: !line.has("hard-dereference"),
      oneFileSystem: line.has("one-file-system"),
      order: line.text("sort") === "inode" ? "inode" : "name",
      xattrs: wantsXattrs(line),
      numericOwner: line.has("numeric-owner"),
      sparse: wantsHoles && writer.holds.attributes.includes("sparse"),
      ignoreFiles: [
        ...(line.has("exclude-vcs-ignores") ? VCS_IGNORE_FILES : []),
        ...(line.list("exclude-ignore-recursive") ?? []),
      ],
      ignoresAbove: false,
      prune: (name, stats, location) => {
        [this.nameInHand, this.#location] = [name, location];
        return this.#members.excludes(name) || Boolean(isMarked?.(location, stats.isDirectory()));
      },
      wants: (name, stats) => this.#members.includes(name) && this.#isRecent(stats),
      map: mapOf(chain(!line.has("absolute-names") && shortening, this.#changes)),
    };
    return walkerFor(writer, output, { ...options, ...walking }, this.#onError);
  }

  /** `add`, noting what it takes if that will be needed. */
  recording(add: Consume): Consume {
    if (!this.#job.line.has("verify") && !this.#job.line.has("remove-files")) return add;
    return async (entry, origin) => {
      if ((await add(entry, origin)) !== false) this.stored.set(this.#location, tidyPath(truePath(entry)));
    };
  }

  /** A directory goes after what it holds, and only if that leaves it empty. */
  removeStored(): void {
    for (const location of [...this.stored.keys()].sort().reverse()) {
      const place = onDisk(location.replace(/\/+$/, ""));
      try {
        const stats = fs.lstatSync(place, { throwIfNoEntry: false });
        if (stats && !stats.isDirectory()) fs.unlinkSync(place);
        else if (stats && !/(^|[/\\])\.\.?\/*$/.test(location)) fs.rmdirSync(place);
      } catch (error) {
        this.#job.fail(ioError(`remove "${location}"`, error));
      }
    }
  }

  readonly #onError = (error: ArchiveError): void => {
    const job = this.#job;
    this.hasFailed = true;
    const hasVanished = errorCode(error.cause) === "ENOENT" && tidyPath(error.entry ?? "") !== tidyPath(this.operand);
    const code = error instanceof FileChanged ? "file-changed" : hasVanished ? "file-removed" : "failed-read";
    if (job.line.has("ignore-failed-read")) job.warn({ code, message: error.message, entry: error.entry });
    else if (code === "failed-read") job.fail(error);
    else if (job.isSilenced(code)) job.noteDifference();
    else job.terminal.fail(error);
  };
}
