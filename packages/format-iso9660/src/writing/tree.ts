import type { Entry, Refusal } from "@raft-archive/core";
import { parentOf, tidyPath } from "@raft-archive/core/contract";

/** What the names of one file share. */
export interface Inode {
  entry: Entry;
  serial: number;
  linkCount: number;
  /** Where a file's content starts, in sectors from the start of all content. */
  sector: number;
  /** Only a directory has them. */
  children?: Map<string, Inode>;
}

/** The tree that extracting the entries in order would leave. */
export class Tree {
  readonly root: Inode;
  readonly #directories = new Map<string, Inode>();
  #serial = 0;

  constructor() {
    this.root = this.#createInode({ path: "", type: "directory" }, 0);
    this.#directories.set("", this.root);
  }

  refuse(entry: Entry): Refusal | undefined {
    const path = tidyPath(entry.path);
    if (path.split("/").includes("..") || path.includes("\0")) return { reason: 'the name has a ".." or a NUL byte' };
    for (let above = parentOf(path); !this.#directories.has(above); above = parentOf(above)) {
      if (this.#find(above)) return { reason: `"${above}" is not a directory` };
    }
    if (entry.type === "directory") return undefined;
    if (path === "") return { reason: "the name is empty" };
    if (this.#directories.get(path)?.children?.size) return { reason: "a directory with entries has that name" };
    if (entry.type !== "hardlink") return undefined;
    const target = this.#find(tidyPath(entry.linkTarget ?? ""));
    return target && !target.children ? undefined : { reason: `"${entry.linkTarget}" is no earlier file` };
  }

  /** Adds an entry that `refuse` accepts. */
  add(entry: Entry, sector: number): void {
    const path = tidyPath(entry.path);
    const existing = this.#directories.get(path);
    if (existing && entry.type === "directory") {
      existing.entry = entry;
      return;
    }
    const missing: string[] = [];
    for (let above = parentOf(path); !this.#directories.has(above); above = parentOf(above)) missing.push(above);
    for (const above of missing.reverse()) this.#link(above, this.#createInode({ path: above, type: "directory" }, 0));
    const target = entry.type === "hardlink" ? this.#find(tidyPath(entry.linkTarget ?? "")) : undefined;
    this.#link(path, target ?? this.#createInode(entry, sector));
  }

  #find(path: string): Inode | undefined {
    return this.#directories.get(parentOf(path))?.children?.get(nameOf(path));
  }

  #createInode(entry: Entry, sector: number): Inode {
    const children = entry.type === "directory" ? new Map<string, Inode>() : undefined;
    return { entry, serial: ++this.#serial, linkCount: children ? 2 : 0, sector, children };
  }

  /** A directory's link count is 2 and one for each directory in it, which `find` relies on. */
  #link(path: string, inode: Inode): void {
    const parent = this.#directories.get(parentOf(path)) as Inode;
    const replaced = this.#find(path);
    if (replaced) (replaced.children ? parent : replaced).linkCount--;
    (inode.children ? parent : inode).linkCount++;
    parent.children?.set(nameOf(path), inode);
    if (inode.children) this.#directories.set(path, inode);
    else this.#directories.delete(path);
  }
}

function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
