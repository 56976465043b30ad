import type { MaybePromise } from "../base/driver.ts";
import { ArchiveError, systemCause } from "../base/errors.ts";
import { type Entry, tidyPath, truePath } from "../entry/entry.ts";
import { Patterns } from "./patterns.ts";

/** Which entries take part, and under which names. The options apply in the order in which they stand here. */
export interface SelectOptions {
  /** Patterns from the archive's root. A directory brings all that it holds. One that matches nothing is an error. */
  include?: string | readonly string[];
  /** Patterns that may begin at any directory, unless they start with "/" or "./". They win over `include`. */
  exclude?: string | readonly string[];
  /** Drops the `__MACOSX` folders and `._` files that macOS adds. */
  dropMacMetadata?: boolean;
  /** Removes this many leading parts from each path, and drops entries that have no more. */
  stripComponents?: number;
  /**
   * Gets a copy of each entry's fields, and returns the entry to use, `false` to leave it out, or nothing to keep it.
   * Hard links follow a renamed target.
   */
  map?: (entry: Entry) => MaybePromise<Entry | boolean | void>;
  /** A directory to put before every path. */
  prefix?: string;
}

export interface SelectionOptions extends SelectOptions {
  /** Patterns from the root that leave entries out. One that matches nothing is an error. */
  remove?: readonly string[];
}

/** Decides by their paths which entries take part. */
export class Selection {
  readonly #includes: Patterns;
  readonly #excludes: Patterns;
  readonly #removals: Patterns;
  readonly #strip: number;

  constructor(options: SelectionOptions) {
    const { include = [], exclude = [], remove = [], stripComponents = 0 } = options;
    if (!(Number.isInteger(stripComponents) && stripComponents >= 0)) {
      throw new ArchiveError("usage", "the number of components to strip must be a whole number, zero or more");
    }
    const excluded = [exclude, options.dropMacMetadata ? ["__MACOSX", "._*"] : []].flat().filter(Boolean);
    this.#includes = new Patterns([include].flat());
    this.#excludes = new Patterns(excluded, { anyDepth: true });
    this.#removals = new Patterns(remove);
    this.#strip = stripComponents;
  }

  excludes(path: string, isDirectory = false): boolean {
    return this.#removals.match(path, isDirectory) || this.#excludes.match(path, isDirectory);
  }

  /** The entry as it should be used, a copy if it was stripped, or undefined if it is not wanted. */
  apply<E extends Entry>(entry: E): E | Entry | undefined {
    const isDirectory = entry.type === "directory";
    const isIncluded = this.#includes.isEmpty || this.#includes.match(entry.path, isDirectory);
    if (!isIncluded || this.excludes(entry.path, isDirectory)) return undefined;
    if (this.#strip === 0) return entry;
    // As in tar, a leading "." counts as a part.
    const stripped = withPaths(entry, (path) => path.split("/").filter(Boolean).slice(this.#strip).join("/"));
    return stripped.path ? stripped : undefined;
  }

  /** Call at the end: throws if a pattern never matched. */
  checkAllMatched(): void {
    const unused = [...this.#includes.unused, ...this.#removals.unused].map((pattern) => `"${pattern}"`);
    if (unused.length === 0) return;
    throw new ArchiveError("io", `not found: nothing matches ${unused.join(", ")}`, {
      cause: systemCause("ENOENT"),
      hint: 'Patterns start at the root of the archive; "*/name" finds a name in any directory.',
    });
  }
}

export function withPrefix(entry: Entry, prefix: string | undefined): Entry {
  return prefix ? withPaths(entry, (path) => tidyPath(`${prefix}/${path}`)) : entry;
}

/** A hard link's target is a path in the archive, and changes with the others. */
function withPaths(entry: Entry, change: (path: string) => string): Entry {
  const linkTarget = entry.type === "hardlink" ? change(entry.linkTarget ?? "") : entry.linkTarget;
  return { ...entry, path: change(truePath(entry)), rawPath: undefined, linkTarget };
}
