import type fs from "node:fs";
import { ArchiveError, type Entry, type EntryType } from "@raft-archive/core";
import { parentOf } from "@raft-archive/core/internal";
import { host } from "../system/host.ts";
import type { Destination, Spot } from "./destination.ts";
import { followToDirectory } from "./follow-links.ts";
import { joinPath, refuse } from "./safe-path.ts";

const DOS_DIRECTORY = 0x10;

export function checkTarget({ linkTarget }: Entry): string {
  if (linkTarget && !linkTarget.includes("\0")) return linkTarget;
  throw new ArchiveError("corrupt", "the link's target is empty or contains a NUL byte");
}

/** Makes symbolic links, and knows of which type Windows needs each. */
export class SymbolicLinks {
  readonly #destination: Destination;
  /** By path, those made as links to files. What they lead to may be yet to come. */
  readonly #unsure = new Map<string, [Spot, Entry]>();

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  /** Makes the link that will be at `spot`, at `location`. */
  make(spot: Spot, entry: Entry, location: string): void {
    const { path } = spot;
    const linkTarget = checkTarget(entry);
    const leadsToDirectory = host.linksHaveTypes && this.#leadsToDirectory(path, entry);
    host.makeLink(linkTarget, location, leadsToDirectory);
    if (host.linksHaveTypes && !leadsToDirectory) this.#unsure.set(path, [spot, entry]);
    else this.#unsure.delete(path);
  }

  /** The links that have turned out to lead to directories, and must be made again. */
  mistyped(): [Spot, Entry][] {
    const isStillThere = (path: string): boolean => this.#destination.madeAt(path) === "symlink";
    return [...this.#unsure.values()].filter(
      ([{ path }, entry]) => isStillThere(path) && this.#leadsToDirectory(path, entry),
    );
  }

  /** Nothing outside the destination is looked at. */
  #leadsToDirectory(path: string, { linkTarget = "", dosAttributes = 0 }: Entry): boolean {
    const [root, way] = host.splitRoot(linkTarget);
    if (dosAttributes & DOS_DIRECTORY || /(^|\/)\.{0,2}$/.test(way)) return true;
    return !root && followToDirectory(this.#destination, joinPath(parentOf(path), way)) !== undefined;
  }
}

/**
 * The type of what a hard link may be made to at `target`. A file that was there before could itself be a hard link to
 * anywhere, so it takes `mayBeOld`.
 */
export function typeOfTarget(destination: Destination, target: string, mayBeOld: boolean | undefined): EntryType {
  const type = destination.madeAt(target) ?? (mayBeOld && destination.look(target)?.isFile() ? "file" : undefined);
  if (type && type !== "directory") return type;
  throw refuse(
    `the hard link's target "${target}" is no file ${mayBeOld ? "in the destination" : "that was extracted"}`,
  );
}

/** The entry for a copy of a file that `stats` describe. Another's set-id bits must not pass to a file of ours. */
export function copyOf(link: Entry, stats: fs.Stats, isOurs: boolean): Entry {
  const { size, uid, gid, mtime, atime } = stats;
  const mode = stats.mode & (isOurs ? 0o7777 : 0o777);
  return {
    path: link.path,
    type: "file",
    size,
    mode,
    uid,
    gid,
    mtime: link.mtime ?? mtime,
    atime,
    xattrs: link.xattrs,
  };
}
