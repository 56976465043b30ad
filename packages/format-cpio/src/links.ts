import type { Entry, Item } from "@raft-archive/core";
import type { Header } from "./header.ts";

/** The names of one file. */
interface Group {
  /** How many names are still to come. */
  left: number;
  /** The name that was given the content. */
  target?: Entry;
  /** Names that came before the content. */
  waiting: Map<string, Item>;
}

/**
 * Turns names that share an inode into a file followed by hard links to it. odc and binary archives repeat the content
 * with every name. newc has it once, mostly with the last name, so the earlier ones have to wait for it.
 */
export class HardLinks {
  readonly #open = new Map<string, Group>();
  readonly #groupOfPath = new Map<string, Group>();

  /** The items that can be handed out now that `item` has been read, in order. */
  arrange(item: Item, header: Header, contentMayFollow: boolean): Item[] {
    const { entry } = item;
    const isShared = entry.type === "file" && header.linkCount > 1 && !item.error;
    if (!isShared) return [...this.#release(entry.path), item];

    const identity = identityOf(header);
    let group = this.#open.get(identity);
    if (!group || (group.target && header.size > 0 && header.size !== group.target.size)) {
      group = { left: header.linkCount, waiting: new Map() };
      this.#open.set(identity, group);
    }
    // A name that is listed twice is still one name, and must not become a link to itself.
    const isRepeated = this.#groupOfPath.get(entry.path) === group;
    if (isRepeated && group.target?.path === entry.path) return header.size > 0 ? [item] : [];
    const items = isRepeated ? [] : this.#release(entry.path);
    this.#groupOfPath.set(entry.path, group);
    if (!isRepeated && --group.left === 0) this.#open.delete(identity);

    if (group.target) return [...items, linkTo(group.target, item)];
    group.waiting.set(entry.path, item);
    if (header.size === 0 && contentMayFollow && group.left > 0) return items;
    return [...items, ...settle(group, item)];
  }

  /** At a trailer: the names for which no content came are those of empty files. */
  finish(): Item[] {
    return [...this.#open.values()].flatMap((group) => settle(group));
  }

  /** A later entry takes over `path`, so nothing may be handed out under that name afterwards, or link to it. */
  #release(path: string): Item[] {
    const group = this.#groupOfPath.get(path);
    if (!group) return [];
    this.#groupOfPath.delete(path);
    if (group.target?.path === path) group.target = undefined;
    const waiting = group.waiting.get(path);
    group.waiting.delete(path);
    return waiting ? [{ entry: waiting.entry, original: waiting.original }] : [];
  }
}

/** Writers cut inode numbers down to fit, so equal ones alone do not prove that two names are one file. */
function identityOf({ disk, diskMinor, inodeHigh, inode, mode, mtime }: Header): string {
  return `${disk} ${diskMinor} ${inodeHigh} ${inode} ${mode} ${mtime}`;
}

function settle(group: Group, carrier?: Item): Item[] {
  const [first, ...others] = group.waiting.values();
  if (!first) return [];
  const target = { ...first.entry, size: carrier?.entry.size ?? 0 };
  group.target = target;
  group.waiting.clear();
  // Each name keeps its own header, but the content goes with the first.
  if (first.original && carrier?.original && first !== carrier) {
    [first.original.chunks, carrier.original.chunks] = [carrier.original.chunks, first.original.chunks];
  }
  return [{ ...carrier, entry: target, original: first.original }, ...others.map((item) => linkTo(target, item))];
}

function linkTo(target: Entry, { entry: { size, ...entry }, original }: Item): Item {
  return { entry: { ...entry, type: "hardlink", linkTarget: target.path }, original };
}
