import fs from "node:fs";
import path from "node:path";
import { type ArchiveEntry, ArchiveError, decodeText, type Entry, fromUnixTime } from "@raft-archive/core";
import {
  blame,
  createArchiveEntry,
  fillHoles,
  ioError,
  type Operation,
  tidyPath,
  typeOfMode,
} from "@raft-archive/core/internal";
import { loadOwners, type Owners } from "../system/owners.ts";
import { onDisk, pathFrom } from "../system/paths.ts";
import { fileContent, findExtents } from "./file-content.ts";

export interface TreeOptions {
  /** The directory that paths are taken from, and that their names in the archive are relative to. */
  cwd?: string;
  /** Stores what symbolic links point to instead of the links. */
  followLinks?: boolean;
  /** Leaves out the names of users and groups. */
  numericOwner?: boolean;
  /** Looks for holes in files that take less room than their size. */
  sparse?: boolean;
}

export interface WalkerOptions extends TreeOptions {
  /** False takes a directory without what it holds. */
  recurse?: boolean;
  /** False stores every name of a file as a file of its own. */
  hardLinks?: boolean;
  /** Cuts times to this many nanoseconds. Every file has finer ones than most formats, which is not worth a warning. */
  timeStep?: number;
  /** Keeps names as they were typed, "./" included, as tar does. */
  keepSpelling?: boolean;
  /** True leaves an entry out, and all below it. */
  prune?: (name: string, stats: fs.BigIntStats) => boolean;
  /** False leaves an entry out but still looks below it. Asked before the file is opened. */
  wants?: (name: string) => boolean;
  onLinkCopied?: () => void;
  onError: (error: ArchiveError) => void;
}

interface Pending {
  location: string;
  name: string;
  /** The directories above, to notice a link that leads back to one. */
  parent?: { id: string; parent?: Pending["parent"] };
}

const NANOSECONDS = 1_000_000_000n;
const { O_RDONLY, O_NOFOLLOW = 0, O_NONBLOCK = 0 } = fs.constants;

export function identityOf(stats: fs.BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

/** Produces the entries of trees on disk, each directory in sorted order. It remembers hard links across trees. */
export class Walker {
  readonly #options: WalkerOptions;
  readonly #operation: Operation;
  readonly #owners?: Owners;
  readonly #firstNames = new Map<string, string>();

  constructor(options: WalkerOptions, operation: Operation) {
    this.#options = options;
    this.#operation = operation;
    this.#owners = options.numericOwner ? undefined : loadOwners();
  }

  async *walk(roots: readonly string[], cwd: string = this.#options.cwd ?? "."): AsyncGenerator<ArchiveEntry> {
    const { prune, wants, followLinks, recurse = true } = this.#options;
    const stack: Pending[] = roots
      .map((root) => ({ location: pathFrom(cwd, root), name: this.#nameOf(root) }))
      .reverse();
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { location, name } = next;
      await this.#operation.pace();
      let fd: number | undefined;
      let entry: Entry;
      try {
        const stats = this.#stat(location);
        if (name && prune?.(name, stats)) continue;
        if (stats.isDirectory() && recurse) this.#pushChildren(next, stats, stack);
        if (!name || wants?.(name) === false) continue;
        entry = this.#describe(location, name, stats);
        if (entry.type === "socket") {
          this.#operation.warn("socket-skipped", "a socket cannot be archived, and was left out", name);
          continue;
        }
        if (entry.type === "file") {
          // The flags guard against a file that has just been swapped for a link or a pipe.
          fd = fs.openSync(onDisk(location), O_RDONLY | O_NONBLOCK | (followLinks ? 0 : O_NOFOLLOW));
          if (stats.nlink > 1n) this.#firstNames.set(identityOf(stats), name);
          if (this.#options.sparse && stats.blocks * 512n < stats.size) {
            entry.sparse = await findExtents(fd, Number(stats.size), this.#operation);
          }
        }
      } catch (error) {
        if (fd !== undefined) fs.closeSync(fd);
        if (this.#operation.isAbort(error)) throw error;
        this.#options.onError(ioError("read it", error, name || location));
        continue;
      }
      try {
        yield createArchiveEntry(entry, (withHoles) => {
          if (entry.type !== "file") return [];
          if (fd === undefined) throw new ArchiveError("state", "the walk has moved past this entry", { entry: name });
          const { size = 0, sparse } = entry;
          const data = fileContent(fd, size, sparse, (error) => this.#options.onError(blame(error, name)));
          return sparse && withHoles ? fillHoles(sparse, size, data) : data;
        });
      } finally {
        if (fd !== undefined) fs.closeSync(fd);
        fd = undefined;
      }
    }
  }

  #nameOf(root: string): string {
    const typed = root.replaceAll(path.sep, "/").slice(path.parse(root).root.length).replace(/^\/+/, "");
    // An archive's names must lead downwards, so everything up to the last ".." goes.
    const downwards = typed.replace(/^(.*\/)?\.\.(\/+|$)/s, "");
    if (downwards !== typed || path.isAbsolute(root)) {
      this.#operation.warnOnce("path-shortened", 'removed the leading "/" or "../" from names');
    }
    return this.#options.keepSpelling ? downwards.replace(/\/+$/, "") || "." : tidyPath(downwards);
  }

  #stat(location: string): fs.BigIntStats {
    const followed =
      this.#options.followLinks && fs.statSync(onDisk(location), { bigint: true, throwIfNoEntry: false });
    return followed || fs.lstatSync(onDisk(location), { bigint: true });
  }

  #pushChildren({ location, name, parent }: Pending, stats: fs.BigIntStats, stack: Pending[]): void {
    const here = { id: identityOf(stats), parent };
    for (let above = parent; above; above = above.parent) {
      if (above.id === here.id) throw new Error("a link leads back to a directory above it");
    }
    try {
      for (const child of sortedNames(location).reverse()) {
        stack.push({ location: location + path.sep + child, name: name ? `${name}/${child}` : child, parent: here });
      }
    } catch (error) {
      this.#options.onError(ioError("list the directory", error, name || location));
    }
  }

  #describe(location: string, name: string, stats: fs.BigIntStats): Entry {
    const [mode, uid, gid] = [Number(stats.mode), Number(stats.uid), Number(stats.gid)];
    const nanoseconds = ((stats.mtimeNs % NANOSECONDS) + NANOSECONDS) % NANOSECONDS;
    const fraction = Number(nanoseconds);
    const entry: Entry = {
      path: name,
      type: typeOfMode(mode) ?? "file",
      size: undefined,
      mode: mode & 0o7777,
      mtime: fromUnixTime(
        Number((stats.mtimeNs - nanoseconds) / NANOSECONDS),
        fraction - (fraction % (this.#options.timeStep ?? 1)),
      ),
      uid,
      gid,
      uname: this.#owners?.users.nameOf(uid),
      gname: this.#owners?.groups.nameOf(gid),
      linkCount: Number(stats.nlink),
    };
    if (entry.type === "file") {
      const firstName = stats.nlink > 1n ? this.#firstNames.get(identityOf(stats)) : undefined;
      if (firstName !== undefined && firstName !== name) {
        if (this.#options.hardLinks !== false) return { ...entry, type: "hardlink", linkTarget: firstName };
        this.#options.onLinkCopied?.();
      }
      entry.size = Number(stats.size);
    } else if (entry.type === "symlink") entry.linkTarget = decodeText(fs.readlinkSync(onDisk(location), "buffer"));
    else if (entry.type.endsWith("-device")) Object.assign(entry, splitDeviceNumber(stats.rdev));
    return entry;
  }
}

function sortedNames(location: string): string[] {
  const names = fs.readdirSync(onDisk(location));
  // Plain ASCII sorts as its bytes do and needs no second look.
  if (!names.some((name) => /[^\0-\x7f]/.test(name))) return names.sort();
  return fs.readdirSync(onDisk(location), "buffer").sort(Buffer.compare).map(decodeText);
}

function splitDeviceNumber(device: bigint): Pick<Entry, "deviceMajor" | "deviceMinor"> {
  const [major, minor] =
    process.platform === "darwin"
      ? [(device >> 24n) & 0xffn, device & 0xffffffn]
      : [
          ((device >> 8n) & 0xfffn) | ((device >> 32n) & 0xfffff000n),
          (device & 0xffn) | ((device >> 12n) & 0xffffff00n),
        ];
  return { deviceMajor: Number(major), deviceMinor: Number(minor) };
}
