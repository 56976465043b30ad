import fs from "node:fs";
import { parentOf, tidyPath } from "@raft-archive/core/internal";
import { isDirectory, onDisk } from "@raft-archive/disk/internal";

export interface Finding {
  /** Of what stands at the path. */
  stats?: fs.BigIntStats;
  /** The first directory above the path that does not exist. */
  missing?: string;
  /** What stands above the path, and is no directory. */
  obstacle?: string;
}

/** Tells what is in the destination already, for the tools that decide by that whether to extract an entry. */
export class Survey {
  readonly #root: string;
  readonly #followsLinks: boolean;
  readonly #directories = new Set([""]);

  /** Without `followsLinks` it stops at a symbolic link, as the extractor does. */
  constructor(root: string, followsLinks = false) {
    this.#root = root;
    this.#followsLinks = followsLinks;
  }

  lookUp(name: string): Finding {
    const path = tidyPath(name);
    if (path.split("/").includes("..")) return {};
    const unknown: string[] = [];
    for (let above = parentOf(path); !this.#directories.has(above); above = parentOf(above)) unknown.push(above);
    try {
      for (const above of unknown.reverse()) {
        const stats = this.#status(above);
        if (!stats) return { missing: above };
        if (stats.isSymbolicLink() && !this.leadsToDirectory(above)) return {};
        if (!stats.isSymbolicLink() && !stats.isDirectory()) return { obstacle: above };
        this.#directories.add(above);
      }
      return { stats: this.#status(path) };
    } catch {
      // The extractor meets the same fault, and explains it.
      return {};
    }
  }

  /** Whether the symbolic link at `path` stands for a directory. */
  leadsToDirectory(path: string): boolean {
    return this.#followsLinks && isDirectory(`${this.#root}/${path}`);
  }

  #status(path: string): fs.BigIntStats | undefined {
    return fs.lstatSync(onDisk(`${this.#root}/${path}`), { bigint: true, throwIfNoEntry: false });
  }
}
