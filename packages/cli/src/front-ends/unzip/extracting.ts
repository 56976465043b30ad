import { ArchiveError, type Entry, Source } from "@raft-archive/core";
import { type Consume, type Member, tidyPath, truePath } from "@raft-archive/core/internal";
import { Survey } from "../shared/survey.ts";
import { unpack } from "../shared/unpacking.ts";
import { type Job, nameOf, shown } from "./job.ts";
import { isConverted, withLineEnds } from "./line-ends.ts";
import { announcement, methodOf, padded } from "./methods.ts";
import type { Overwriting } from "./overwriting.ts";
import { STATUS } from "./status.ts";
import { isEncrypted } from "./storage.ts";

const PERMISSIONS = 0o777;

export async function extract(job: Job, overwriting: Overwriting): Promise<void> {
  const { line, reader } = job;
  const directory = line.text("directory") || ".";
  const options = {
    ignoresUmask: true,
    owners: line.has("owners"),
    numericOwner: true,
    times: line.count("no-times") < 2,
    devices: false,
    keepDirectoryLinks: true,
  };
  const extraction = new Extraction(directory, job, overwriting);
  const map = (entry: Entry): Entry => rename(entry, job);
  await unpack(directory, options, reader.operation, job.fail, (add, onError) =>
    job.each((entry, origin) => extraction.place(entry, origin, add), onError, { map }),
  );
  if (extraction.links.length > 0) await job.tell(`finishing deferred symbolic links:\n${extraction.links.join("\n")}`);
  await job.reportUnmatched();
}

function rename(entry: Entry, job: Job): Entry {
  const { line } = job;
  const given = truePath(entry);
  let path = line.has("junk-paths") ? given.replace(/^.*\//s, "") : given;
  if (path.includes("..") && path.split("/").includes("..")) {
    path = path
      .split("/")
      .filter((part) => part !== "..")
      .join("/");
    job.warn({ code: "upward-path", message: 'removed "../" from its name', entry: entry.path });
    if (!job.quiet) job.raise(STATUS.warning);
  }
  // Only an entry from a system without case has no Unix mode.
  if (line.count("lowercase") >= (entry.mode === undefined ? 1 : 2)) path = path.toLowerCase();
  return path === given ? entry : { ...entry, path, rawPath: undefined };
}

/** Decides on each entry by what stands in its place, and announces those that are extracted. */
class Extraction {
  /** Info-ZIP names the symbolic links once more at the end. */
  readonly links: string[] = [];

  readonly #job: Job;
  readonly #overwriting: Overwriting;
  readonly #survey: Survey;
  readonly #prefix: string;
  /** The times of the files extracted so far, some of which may not have reached the disk yet. */
  readonly #extracted = new Map<string, number>();

  constructor(directory: string, job: Job, overwriting: Overwriting) {
    this.#job = job;
    this.#overwriting = overwriting;
    this.#survey = new Survey(directory, true);
    this.#prefix = job.line.text("directory") ? directory.replace(/\/?$/, "/") : "";
  }

  async place(entry: Entry, origin: Member, add: Consume): Promise<boolean> {
    const { line } = this.#job;
    const path = tidyPath(truePath(entry));
    const isDirectory = entry.type === "directory";
    if (isDirectory && (!path || line.has("junk-paths") || line.has("freshen"))) return false;
    const { stats, obstacle } = this.#survey.lookUp(path);
    if (isDirectory && stats && (stats.isDirectory() || this.#survey.leadsToDirectory(path))) return false;
    if (obstacle || (isDirectory && stats)) {
      throw new ArchiveError("unsafe-path", `"${obstacle ?? path}" exists and is not a directory`);
    }
    const isLink = stats?.isSymbolicLink();
    const oldTime = isLink ? -Infinity : stats ? Number(stats.mtimeMs) : this.#extracted.get(path);
    if (oldTime === undefined && line.has("freshen")) return false;
    if (oldTime !== undefined && path) {
      const name = this.#prefix + tidyPath(entry.path);
      if (isLink && !this.#overwriting.always) await this.#job.tell(`${shown(name)} exists and is a symbolic link.`);
      if ((line.has("update") || line.has("freshen")) && !isNewer(entry, oldTime)) return false;
      const answer = await this.#overwriting.decide(name, this.#job);
      if (typeof answer === "string") {
        await this.place({ ...entry, path: answer, rawPath: undefined }, origin, add);
        // Nothing is under the entry's own name for a hard link to find.
        return false;
      }
      if (!answer) return false;
    }
    if (
      (await add(this.#restorable(entry), await unlocked(withLineEnds(origin, this.#job), isEncrypted(origin)))) ===
      false
    )
      return false;
    if (!isDirectory) this.#extracted.set(path, entry.mtime?.getTime() ?? Date.now());
    if (!this.#job.quiet) await this.#announce(entry, origin);
    return true;
  }

  #restorable(entry: Entry): Entry {
    const { line } = this.#job;
    return {
      ...entry,
      mode: line.has("set-id") ? entry.mode : entry.mode && entry.mode & PERMISSIONS,
      mtime: entry.type === "symlink" || (entry.type === "directory" && line.has("no-times")) ? undefined : entry.mtime,
    };
  }

  #announce(entry: Entry, origin: Member): Promise<void> {
    const job = this.#job;
    const name = shown(this.#prefix + nameOf({ ...entry, path: tidyPath(entry.path) }));
    if (entry.type === "directory") return job.tell(`   creating: ${name}`);
    if (entry.linkTarget !== undefined) {
      const arrow = `-> ${shown(entry.linkTarget)}`;
      if (entry.type === "symlink") this.links.push(`  ${padded(name)} ${arrow}`);
      return job.tell(`${announcement("linking", name)}${arrow} `);
    }
    const kind = entry.size === 0 ? "[empty] " : isConverted(origin, job) ? "[text]  " : "[binary]";
    return job.tell(announcement(methodOf(origin).verb, name) + (job.line.count("text") === 1 ? kind : ""));
  }
}

/** Trying the password first leaves no empty directories behind if it is wrong. */
async function unlocked(origin: Member, isLocked: boolean): Promise<Member> {
  if (!isLocked || origin.entry.type !== "file") return origin;
  const content = new Source(origin.open(false));
  await content.peek(1);
  return { entry: origin.entry, open: () => content.lend() };
}

/** Whole seconds are compared, as the archive may hold no more. */
function isNewer({ mtime }: Entry, oldTime: number): boolean {
  return !mtime || Math.floor(mtime.getTime() / 1000) > Math.floor(oldTime / 1000);
}
