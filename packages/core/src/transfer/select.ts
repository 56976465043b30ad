import { ArchiveError, systemCause } from "../base/errors.ts";
import { type Entry, parentOf, tidyPath, truePath } from "../entry/entry.ts";
import { compileGlob } from "./glob.ts";

export interface SelectOptions {
  /** Patterns from the archive's root. A directory brings all that it holds. One that matches nothing is an error. */
  include?: string | readonly string[];
  /** Patterns that may begin at any directory. They win over `include`. */
  exclude?: string | readonly string[];
  /** Removes this many leading parts from each path, and drops entries that have no more. */
  stripComponents?: number;
  /** Drops the `__MACOSX` folders and `._` files that macOS adds. */
  dropMacMetadata?: boolean;
}

/** Patterns, of which there may be one per entry: those without wildcards are looked up, not tried in turn. */
class Patterns {
  /** The patterns that have not matched yet, as they were given. */
  readonly unused: Map<string, string> = new Map();

  readonly #literals = new Set<string>();
  readonly #globs: [pattern: string, test: (path: string) => boolean][] = [];

  constructor(patterns: readonly string[]) {
    for (const given of patterns) {
      const pattern = comparable(given) || (given && "*");
      this.unused.set(pattern, given);
      // Also as it stands: a name such as "app/[id].js" is more likely meant so than as a class.
      this.#literals.add(pattern);
      if (/[*?[\\]/.test(pattern)) this.#globs.push([pattern, compileGlob(pattern)]);
    }
  }

  get isEmpty(): boolean {
    return this.#literals.size === 0;
  }

  /** Whether a pattern names `path` or a directory above it. */
  match(path: string): boolean {
    const matching = this.#globs.filter(([, test]) => test(path)).map(([pattern]) => pattern);
    for (let above = path; above; above = parentOf(above)) {
      if (this.#literals.has(above)) matching.push(above);
    }
    for (const pattern of matching) this.unused.delete(pattern);
    return matching.length > 0;
  }
}

/** macOS stores accents as separate characters, which nobody types. */
const comparable = (path: string): string => tidyPath(path).normalize();

/** Decides which entries take part, and under which names. */
export class Selection {
  readonly #includes: Patterns;
  readonly #excludes: Patterns;
  readonly #strip: number;

  constructor({ include = [], exclude = [], stripComponents = 0, dropMacMetadata }: SelectOptions) {
    if (!(Number.isInteger(stripComponents) && stripComponents >= 0)) {
      throw new ArchiveError("usage", "the number of components to strip must be a whole number, zero or more");
    }
    this.#includes = new Patterns([include].flat());
    const excluded = [exclude, dropMacMetadata ? ["__MACOSX", "._*"] : []].flat().filter(Boolean);
    this.#excludes = new Patterns(excluded.flatMap((pattern) => [pattern, `*/${pattern}`]));
    this.#strip = stripComponents;
  }

  excludes(path: string): boolean {
    return !this.#excludes.isEmpty && this.#excludes.match(comparable(path));
  }

  /** The entry as it should be used, a copy if it was renamed, or undefined if it is not wanted. */
  apply<E extends Entry>(entry: E): E | Entry | undefined {
    const isIncluded = this.#includes.isEmpty || this.#includes.match(comparable(entry.path));
    if (!isIncluded || this.excludes(entry.path)) return undefined;
    if (this.#strip === 0) return entry;
    const path = this.#stripped(truePath(entry));
    if (!path) return undefined;
    const linkTarget = entry.type === "hardlink" ? this.#stripped(entry.linkTarget ?? "") : entry.linkTarget;
    return { ...entry, path, rawPath: undefined, linkTarget };
  }

  /** Call at the end: throws if a pattern never matched. */
  checkAllMatched(): void {
    const unused = [...this.#includes.unused.values()].map((pattern) => `"${pattern}"`);
    if (unused.length === 0) return;
    throw new ArchiveError("io", `not found: nothing matches ${unused.join(", ")}`, {
      cause: systemCause("ENOENT"),
      hint: 'Patterns start at the root of the archive; "*/name" finds a name in any directory.',
    });
  }

  /** As in tar, a leading "." counts as a part. */
  #stripped(path: string): string {
    return path.split("/").filter(Boolean).slice(this.#strip).join("/");
  }
}
