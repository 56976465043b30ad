import { type MaybePromise, type Steps, wait } from "../base/driver.ts";
import { ArchiveError, ioError, systemCause } from "../base/errors.ts";
import { type Entry, tidyPath, truePath } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import { copyOfFields, Mapper } from "./mapping.ts";
import { Patterns } from "./patterns.ts";

/** Which entries take part, and under which names. The options apply in the order in which they stand here. */
export interface SelectOptions {
  /** Patterns from the archive's root. A directory brings all that it holds. One that matches nothing is an error. */
  include?: string | readonly string[];
  /** Patterns that may begin at any directory, unless they start with "/" or "./". They win over `include`. */
  exclude?: string | readonly string[];
  /** Drops the `__MACOSX` folders and `._` files that macOS adds. */
  dropMacMetadata?: boolean;
  /**
   * False, or anything falsy, leaves the entry out. On a disk that goes for all that a directory holds; in an archive
   * each entry is asked.
   */
  filter?: (path: string, entry: Entry) => MaybePromise<boolean>;
  /** Removes this many leading parts from each path, and drops entries that have no more. */
  stripComponents?: number;
  /**
   * Gets a copy of each entry's fields, and returns the entry to use, `false` to leave it out, or nothing to keep it.
   * Hard links follow a renamed target.
   */
  map?: (entry: Entry) => MaybePromise<Entry | boolean | void>;
  /** Leaves out the files that are not UTF-8 text, and names them in one warning. */
  textOnly?: boolean;
  /** A directory to put before every path. */
  prefix?: string;
}

export interface SelectionOptions extends SelectOptions {
  /** Patterns from the root that leave entries out. One that matches nothing is an error. */
  remove?: readonly string[];
  /** That of the writer that the entries go to. */
  reproducible?: boolean | Date;
}

/** The one step that selects and renames, for every producer of entries. */
export class Selection {
  /** True if every entry comes out as it went in, so that `apply` can be spared. */
  readonly isIdle: boolean;

  readonly #includes: Patterns;
  readonly #excludes: Patterns;
  readonly #removals: Patterns;
  readonly #filter: SelectOptions["filter"];
  readonly #strip: number;
  readonly #mapper?: Mapper;

  constructor(options: SelectionOptions) {
    const { include = [], exclude = [], remove = [], filter, stripComponents = 0, map } = options;
    if (!(Number.isInteger(stripComponents) && stripComponents >= 0)) {
      throw new ArchiveError("usage", "the number of components to strip must be a whole number, zero or more");
    }
    const excluded = [exclude, options.dropMacMetadata ? ["__MACOSX", "._*"] : []].flat().filter(Boolean);
    this.#includes = new Patterns([include].flat());
    this.#excludes = new Patterns(excluded, { anyDepth: true });
    this.#removals = new Patterns(remove);
    this.#filter = filter;
    this.#strip = stripComponents;
    this.#mapper = map && new Mapper(map, Boolean(options.reproducible));
    const hasPatterns = !this.#includes.isEmpty || !this.#excludes.isEmpty || !this.#removals.isEmpty;
    this.isIdle = !hasPatterns && !filter && !stripComponents && !map;
  }

  /** Whether the patterns leave out this path and all below it, so that a walk need not look. */
  excludes(path: string, isDirectory: boolean, lead?: string): boolean {
    return this.#removals.match(path, isDirectory, lead) || this.#excludes.match(path, isDirectory, lead);
  }

  /** Whether the patterns take this path. */
  matches(path: string, isDirectory: boolean, lead?: string): boolean {
    const isIncluded = this.#includes.isEmpty || this.#includes.match(path, isDirectory, lead);
    return isIncluded && !this.excludes(path, isDirectory, lead);
  }

  /** The entry as it is to be used, but for its prefix, or undefined if it is not wanted. */
  *apply({ entry, walk }: Member): Steps<Entry | undefined> {
    const isDirectory = entry.type === "directory";
    const isMatch = this.matches(entry.path, isDirectory, walk?.lead);
    // A walk enters a directory that is not included, for the sake of what may be, so the filter must see that too.
    if (!isMatch && !(walk && isDirectory && !this.excludes(entry.path, true, walk.lead))) return undefined;
    if (this.#filter && !(yield* ask(this.#filter, entry))) return void walk?.prune();
    const stripped = isMatch ? withoutComponents(entry, this.#strip) : undefined;
    return stripped && this.#mapper ? yield* this.#mapper.apply(stripped) : stripped;
  }

  /** The name that the latest entry with this path was given, or would have been. */
  nameOf(path: string): string {
    const stripped = this.#strip > 0 ? dropParts(path, this.#strip) : path;
    return this.#mapper?.nameOf(stripped) ?? stripped;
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

function* ask(filter: NonNullable<SelectOptions["filter"]>, entry: Entry): Steps<boolean> {
  try {
    return yield* wait(filter(entry.path, copyOfFields(entry)));
  } catch (error) {
    throw ioError("filter the entry", error, entry.path);
  }
}

/** As in tar, a leading "." counts as a part. */
const dropParts = (path: string, count: number): string => path.split("/").filter(Boolean).slice(count).join("/");

/** Undefined if nothing is left of the path. */
export function withoutComponents(entry: Entry, count: number): Entry | undefined {
  if (count === 0) return entry;
  const stripped = withPaths(entry, (path) => dropParts(path, count));
  return stripped.path ? stripped : undefined;
}

export function withPrefix(entry: Entry, prefix: string | undefined): Entry {
  return prefix ? withPaths(entry, (path) => tidyPath(`${prefix}/${path}`)) : entry;
}

/** A hard link's target is a path in the archive, and changes with the others. */
function withPaths(entry: Entry, change: (path: string) => string): Entry {
  const linkTarget = entry.type === "hardlink" ? change(entry.linkTarget ?? "") : entry.linkTarget;
  return { ...entry, path: change(truePath(entry)), rawPath: undefined, linkTarget };
}
