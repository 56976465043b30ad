import fs from "node:fs";
import { ArchiveError, type Entry } from "@raft-archive/core";
import {
  blame,
  ioError,
  isText,
  iterate,
  type Member,
  notTextWarning,
  type Operation,
  Selection,
  type Steps,
  tidyPath,
  withPrefix,
} from "@raft-archive/core/internal";
import { host } from "../system/host.ts";
import { loadOwners } from "../system/owners.ts";
import {
  endOfLinks,
  identityOf,
  LOCK_SUFFIX,
  onDisk,
  pathFrom,
  sortedNames,
  TEMPORARY_PREFIX,
} from "../system/paths.ts";
import { withHostPatterns } from "../system/patterns.ts";
import { loadXattrs, type Xattrs } from "../system/xattrs.ts";
import { type Detail, describe } from "./describe.ts";
import { FileContent } from "./file-content.ts";
import type { IgnoreFiles } from "./ignore-files.ts";
import type { IgnoreRules } from "./ignore-rules.ts";
import { expandOperands, leadOf, shortenName } from "./operands.ts";
import type { WalkerOptions } from "./options.ts";

/** Something that is yet to be looked at. */
interface Place {
  location: string;
  name: string;
  /** Its name in its directory, or the operand as it was given. */
  base: string;
  /** What its operand was typed with before the name begins. */
  lead: string;
  /** Undefined for an operand. */
  parent?: Directory;
}

interface Walk {
  cwd: string;
  /** Trees can overlap only from an operand on, so only those names are remembered, with the files that bore them. */
  met: Map<string, Set<string>>;
}

interface Found {
  /** Undefined for an operand that has no name, such as ".". */
  entry?: Entry;
  stats: fs.BigIntStats;
  /** Gives the ignore rules inside it. */
  rulesInside(): IgnoreRules | undefined;
}

interface Directory {
  id: string;
  device: bigint;
  rules?: IgnoreRules;
  parent?: Directory;
}

/**
 * Produces the entries of trees on disk. It runs the step of selection early, so that it enters no directory and opens no
 * file that is left out, and so that a hard link names an entry that was produced, in this tree or an earlier one.
 */
export class Walker {
  readonly #options: WalkerOptions;
  readonly #operation: Operation;
  readonly #detail: Detail;
  readonly #selection: Selection;
  /** For files with several names: the name that has the content, by identity, and the other way round. */
  readonly #firstNames = new Map<string, string>();
  readonly #namedFiles = new Map<string, string>();
  readonly #notText: string[] = [];
  #ignoreFiles?: IgnoreFiles;
  #xattrs?: Xattrs;
  #metOutput = false;
  #hasOnlyDirectories = true;

  constructor(options: WalkerOptions, operation: Operation) {
    this.#options = options;
    this.#operation = operation;
    this.#detail = { owners: options.numericOwner ? undefined : loadOwners(), timeStep: options.timeStep ?? 1 };
    this.#selection = new Selection(withHostPatterns(options));
  }

  /** Operands that overlap give each entry once. */
  walk(
    operands: readonly string[],
    cwd: string = this.#options.cwd ?? ".",
    recurse: boolean = this.#options.recurse ?? true,
  ): AsyncIterable<Member> {
    return iterate(this.#members(operands, cwd, recurse));
  }

  *#members(operands: readonly string[], cwd: string, recurse: boolean): Steps<void, Member> {
    yield this.load();
    const stack = expandOperands(operands, cwd)
      .map((operand) => this.#placeOf(operand, cwd))
      .reverse();
    const met = new Map(stack.length > 1 ? stack.map(({ name }) => [tidyPath(name), new Set<string>()]) : []);
    const walk: Walk = { cwd, met };
    for (let place = stack.pop(); place; place = stack.pop()) {
      yield this.#operation.pace();
      const found = this.#find(place, walk);
      if (!found) continue;
      const { entry, stats } = found;
      let enters = recurse && stats.isDirectory();
      // Whoever takes the entry may select again, and prune too.
      const prune = (): void => {
        enters = false;
      };
      if (entry) yield* this.#offer(place, entry, stats, { lead: place.lead, prune });
      if (enters) this.#enter(place, found, stack);
    }
  }

  /** Yields what selection makes of an entry, if anything. */
  *#offer(place: Place, found: Entry, stats: fs.BigIntStats, walk: Member["walk"]): Steps<void, Member> {
    const { prefix, sparse, wants } = this.#options;
    const isMatch = (): boolean => this.#selection.matches(found.path, stats.isDirectory(), place.lead);
    if (wants && isMatch() && !wants(place.name, stats)) return;
    const content = stats.isFile() ? this.#contentOf(place, stats) : undefined;
    const open: Member["open"] = (withHoles) => content?.chunks(withHoles) ?? [];
    if (this.#xattrs && isMatch()) found.xattrs = this.#readXattrs(place);
    const chosen = this.#selection.isIdle ? found : yield* this.#selection.apply({ entry: found, open, walk });
    if (!chosen) return;
    if (found.type === "socket") {
      return this.#operation.warn("socket-skipped", "a socket cannot be archived, and was left out", place.name);
    }
    const entry = withPrefix(chosen, prefix);
    const isFile = content && entry.type === "file";
    try {
      try {
        if (isFile) content.open();
        if (isFile && sparse && stats.blocks * 512n < stats.size) yield content.findHoles(this.#operation);
      } catch (error) {
        return this.#fail("read it", error, place);
      }
      if (isFile && this.#options.textOnly && !(yield* isText(open(true), () => this.#operation.pace()))) {
        return void this.#notText.push(entry.path);
      }
      if (content?.extents) entry.sparse = content.extents;
      this.#hasOnlyDirectories &&= entry.type === "directory";
      this.#takeName(entry.path, stats);
      yield isFile ? this.#fileOrLink({ entry, open, walk }, stats) : { entry, open: () => [], walk };
    } finally {
      content?.close();
    }
  }

  /** Call before an archive replaces the old one: throws if that one was all that there was to pack. */
  checkNotOnlyOutput(): void {
    if (!this.#metOutput || !this.#hasOnlyDirectories) return;
    throw new ArchiveError("io", "the archive itself is all that there is to pack, so it was left as it is", {
      hint: "The first path names the output, and the others what goes into it.",
    });
  }

  /** Call after the last walk: names what was not text, and throws if a pattern never matched. */
  checkAllMatched(): void {
    if (this.#notText.length > 0) {
      const { code, message } = notTextWarning(this.#notText.splice(0));
      this.#operation.warn(code, message);
    }
    this.#selection.checkAllMatched();
  }

  /** Loads what only some options need. */
  async load(): Promise<void> {
    if (this.#options.xattrs) this.#xattrs ??= await loadXattrs();
    const fileNames = [this.#options.ignoreFiles ?? []].flat();
    if (fileNames.length === 0 || this.#ignoreFiles) return;
    if (fileNames.some((name) => !name || /[/\\]/.test(name))) {
      throw new ArchiveError("usage", "an ignore file is given by its name alone, which is sought in every directory");
    }
    const { IgnoreFiles } = await import("./ignore-files.ts");
    this.#ignoreFiles = new IgnoreFiles(fileNames, this.#operation, this.#options.ignoresAbove ?? true);
  }

  #placeOf(operand: string, cwd: string): Place {
    const { keepSpelling, absoluteNames } = this.#options;
    const kept = absoluteNames ? host.splitRoot(operand).join("") : shortenName(operand, this.#operation);
    const name = keepSpelling ? kept.replace(/(?<=[^/])\/+$/, "") || "." : tidyPath(kept);
    return { location: pathFrom(cwd, operand), name, base: operand, lead: leadOf(operand, name) };
  }

  /** What is at a place, unless that is left out with all below it. */
  #find(place: Place, { cwd, met }: Walk): Found | undefined {
    const { location, name, base, parent } = place;
    try {
      const stats = this.#stat(place);
      const isDirectory = stats.isDirectory();
      if (name && this.#isPruned(place, stats)) return undefined;
      if (parent ? parent.rules?.ignores(base, isDirectory) : this.#ignoreFiles?.ignores(base, cwd, isDirectory)) {
        return undefined;
      }
      const named = met.size > 0 ? met.get(tidyPath(name)) : undefined;
      if (named?.has(identityOf(stats))) return undefined;
      named?.add(identityOf(stats));
      if (isDirectory) checkForLoop(identityOf(stats), parent);
      const rulesInside: Found["rulesInside"] = () =>
        parent ? parent.rules?.enter(base, location) : this.#ignoreFiles?.inside(base, cwd);
      return { entry: name ? describe(name, location, stats, this.#detail) : undefined, stats, rulesInside };
    } catch (error) {
      this.#fail("read it", error, place);
      return undefined;
    }
  }

  #stat(place: Place): fs.BigIntStats {
    const location = onDisk(place.location);
    const followed = this.#options.followLinks && fs.statSync(location, { bigint: true, throwIfNoEntry: false });
    return followed || fs.lstatSync(location, { bigint: true });
  }

  #isPruned({ name, location, lead }: Place, stats: fs.BigIntStats): boolean {
    const { outputId, prune } = this.#options;
    if (this.#selection.excludes(name, stats.isDirectory(), lead) || prune?.(name, stats, location)) return true;
    if (name.includes(TEMPORARY_PREFIX) || name.endsWith(LOCK_SUFFIX)) return true;
    if (outputId === undefined || !stats.isFile() || identityOf(stats) !== outputId) return false;
    this.#metOutput = stats.size > 0n;
    this.#operation.warn("output-skipped", "this is the archive itself, and was left out", name);
    return true;
  }

  #enter(place: Place, { stats, rulesInside }: Found, stack: Place[]): void {
    const { location, name, lead, parent } = place;
    const { oneFileSystem, order } = this.#options;
    if (oneFileSystem && parent && parent.device !== stats.dev) return;
    try {
      const here = { id: identityOf(stats), device: stats.dev, rules: rulesInside(), parent };
      const start = name === "" || name.endsWith("/") ? name : `${name}/`;
      const names = order === "inode" ? namesByInode(location) : sortedNames(location);
      for (const base of names.reverse()) {
        stack.push({ location: `${location}/${base}`, name: start + base, base, lead, parent: here });
      }
    } catch (error) {
      this.#fail("list the directory", error, place);
    }
  }

  #readXattrs(place: Place): Entry["xattrs"] {
    try {
      return this.#xattrs?.read(this.#options.followLinks ? endOfLinks(place.location) : place.location);
    } catch (error) {
      this.#fail("read its extended attributes", error, place);
      return undefined;
    }
  }

  #contentOf(place: Place, stats: fs.BigIntStats): FileContent {
    const report = {
      failure: (error: ArchiveError) => this.#options.onError(blame(error, place.name)),
      doubt: () => this.#operation.warn("file-changed", "the file may have changed while it was read", place.name),
    };
    return new FileContent(place.location, stats, this.#options.followLinks === true, report);
  }

  /** A later link must not name a file whose name has gone to another. */
  #takeName(path: string, stats: fs.BigIntStats): void {
    const displaced = this.#namedFiles.size > 0 ? this.#namedFiles.get(tidyPath(path)) : undefined;
    if (displaced === undefined || displaced === identityOf(stats)) return;
    this.#firstNames.delete(displaced);
    this.#namedFiles.delete(tidyPath(path));
  }

  #fileOrLink(file: Member, stats: fs.BigIntStats): Member {
    const { entry, walk } = file;
    if (stats.nlink < 2n) return file;
    const linkTarget = this.#firstNames.get(identityOf(stats)) ?? entry.path;
    if (linkTarget === entry.path) {
      this.#firstNames.set(identityOf(stats), entry.path);
      this.#namedFiles.set(tidyPath(entry.path), identityOf(stats));
    } else if (this.#options.hardLinks === false) this.#options.onLinkCopied?.();
    else {
      const link: Entry = { ...entry, type: "hardlink", size: undefined, sparse: undefined, linkTarget };
      return { entry: link, open: () => [], walk, resolveLink: async () => file };
    }
    return file;
  }

  #fail(action: string, error: unknown, { name, location }: Place): void {
    if (this.#operation.isAbort(error)) throw error;
    this.#options.onError(blame(ioError(action, error), name || location));
  }
}

function checkForLoop(id: string, parent: Directory | undefined): void {
  for (let above = parent; above; above = above.parent) {
    if (above.id === id) throw new Error("a link leads back to a directory above it");
  }
}

function namesByInode(location: string): string[] {
  const inodeOf = (name: string): bigint =>
    fs.lstatSync(onDisk(`${location}/${name}`), { bigint: true, throwIfNoEntry: false })?.ino ?? 0n;
  const inodes = sortedNames(location).map((name) => ({ name, inode: inodeOf(name) }));
  return inodes.sort((a, b) => Number(a.inode - b.inode)).map(({ name }) => name);
}
