import { each, type MaybePromise } from "../base/driver.ts";
import { type Entry, parentOf, tidyPath, truePath } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import { safePath } from "../entry/safe-path.ts";
import type { Item } from "../plugin/plugin.ts";
import type { Source } from "../stream/source.ts";
import { openListing } from "./listing.ts";
import { Items } from "./lookup/items.ts";
import { Directory, Tree } from "./lookup/tree.ts";
import type { Opening } from "./opening.ts";
import { ReadMember } from "./read-member.ts";

const NOT_ASCII = /[^ -~]/;
const ENTRIES_PER_GLANCE = 8;

/** Hears of each entry, and why it is left out of the tree, if it is. */
type OnEntry = (entry: Entry, reason: string | undefined) => void;

/** Finds entries out of turn, as extraction would leave them: a later one wins, and a hard link is its target. */
export class Lookup {
  readonly items: Items;
  readonly tree: Tree;

  readonly #opening: Opening;
  /** By path, the entries that have no place in the tree. */
  readonly #outcasts = new Map<string, number>();
  /** The entry that each hard link stands for. By their places, as a later entry may take either name. */
  readonly #holders = new Map<number, number>();
  /** The same where that is an outcast. Extraction goes by the tree alone. */
  readonly #outcastHolders = new Map<number, number>();
  /** How many names in the tree the entries with hard links have. */
  readonly #nameCounts = new Map<number, number>();
  /** Paths, by other ways to write them. */
  readonly #spellings = new Map<string, string>();

  private constructor(opening: Opening, items: Items) {
    this.#opening = opening;
    this.items = items;
    this.tree = new Tree(opening.context.limits, {
      isSymlink: (ordinal) => items.isSymlink(this.holderOf(ordinal)),
      onDisplaced: (path, ordinal, isImplied) => {
        if (this.#nameCounts.has(this.holderOf(ordinal))) this.#countNames(this.holderOf(ordinal), -1);
        if (isImplied && !((this.#outcasts.get(path) ?? 0) > ordinal)) this.#outcasts.set(path, ordinal);
      },
    });
  }

  /** `decoded` gives the opening's bytes from their start. */
  static async build(opening: Opening, decoded: () => MaybePromise<Source>, onEntry?: OnEntry): Promise<Lookup> {
    const listing = await openListing(opening, decoded);
    const lookup = new Lookup(opening, new Items(opening, listing));
    await each(listing.items(), (item) => {
      const ordinal = lookup.items.add(item);
      const reason = lookup.#add(item, ordinal);
      onEntry?.(item.entry, reason);
      return ordinal % ENTRIES_PER_GLANCE === 0 ? opening.context.pace() : undefined;
    });
    return lookup;
  }

  /** No symbolic link is followed. Where extraction would leave nothing, an entry that it refuses is found too. */
  find(path: string): Member | undefined {
    const key = tidyPath(path);
    const ordinal = this.#ordinalAt(key) ?? this.#ordinalAt(this.respell(key));
    if (ordinal === undefined) return undefined;
    const holder = this.#holders.get(ordinal) ?? this.#outcastHolders.get(ordinal);
    return new ReadMember(this.#itemFor(ordinal, holder), this.#opening.operation, true);
  }

  /** What the hard link that is the `ordinal`th entry stands for. */
  targetOf(ordinal: number): Member | undefined {
    const holder = this.#outcastHolders.get(ordinal) ?? this.#holders.get(ordinal);
    return holder === undefined ? undefined : new ReadMember(this.#itemFor(ordinal, holder), this.#opening.operation);
  }

  /** The entry that has the content and attributes of one in the tree. */
  holderOf(ordinal: number): number {
    return this.#holders.get(ordinal) ?? ordinal;
  }

  nameCountOf(holder: number): number {
    return this.#nameCounts.get(holder) ?? 1;
  }

  /** What may be meant by a tidy path that leads nowhere. macOS stores accents as separate characters, which nobody types. */
  respell(path: string): string {
    return this.#spellings.get(path) ?? this.#spellings.get(path.normalize()) ?? path.normalize();
  }

  #itemFor(ordinal: number, holder: number | undefined): Item {
    const item = this.items.at(ordinal);
    if (holder === undefined) return item;
    const target = this.items.at(holder);
    return { ...target, entry: { ...target.entry, path: item.entry.path, rawPath: item.entry.rawPath } };
  }

  #ordinalAt(path: string): number | undefined {
    const node = this.tree.at(path);
    return (node instanceof Directory ? node.ordinal : node) ?? this.#outcasts.get(path);
  }

  /** Returns why the entry is left out of the tree, if it is. */
  #add(item: Item, ordinal: number): string | undefined {
    const { entry } = item;
    const path = tidyPath(truePath(entry));
    if (NOT_ASCII.test(path)) {
      const typed = tidyPath(entry.path).normalize();
      if (typed !== path) this.#spellings.set(typed, path);
    }
    const reason = this.#place(item, path, ordinal);
    if (entry.type === "hardlink") this.#linkToLatest(ordinal, tidyPath(entry.linkTarget ?? ""));
    if (reason) this.#outcasts.set(path, ordinal);
    return reason;
  }

  #place({ entry, error }: Item, path: string, ordinal: number): string | undefined {
    const { type, linkTarget = "" } = entry;
    if (!isSafe(truePath(entry))) return "its path is unsafe";
    if (type === "file" || type === "directory" || error) return this.tree.put(path, ordinal, type === "directory");
    if (type !== "symlink" && type !== "hardlink") return `it is a ${type.replace("-", " ")}`;
    this.tree.reach(parentOf(path));
    if (!linkTarget || linkTarget.includes("\0")) return "the link's target is empty or contains a NUL byte";
    if (type === "symlink") return this.tree.put(path, ordinal, false);
    const target = isSafe(linkTarget) ? this.tree.at(tidyPath(linkTarget)) : undefined;
    if (typeof target !== "number") return `the hard link's target "${linkTarget}" is no earlier file`;
    const holder = this.holderOf(target);
    this.#holders.set(ordinal, holder);
    this.#countNames(holder, 1);
    const reason = this.tree.put(path, ordinal, false);
    if (reason) this.#countNames(holder, -1);
    return reason;
  }

  #linkToLatest(link: number, target: string): void {
    const outcast = this.#outcasts.get(target);
    if (outcast === undefined || outcast < (this.#ordinalAt(target) ?? 0)) return;
    this.#outcastHolders.set(link, this.#outcastHolders.get(outcast) ?? this.holderOf(outcast));
  }

  #countNames(holder: number, change: number): void {
    this.#nameCounts.set(holder, this.nameCountOf(holder) + change);
  }
}

function isSafe(path: string): boolean {
  try {
    safePath(path);
    return true;
  } catch {
    return false;
  }
}
