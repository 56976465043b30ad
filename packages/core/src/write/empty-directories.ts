import { type Entry, parentOf, tidyPath } from "../entry/entry.ts";

/** Finds the directories that no other name implies. Archives list them in any order, so only the end can tell. */
export class EmptyDirectories {
  readonly #empty = new Map<string, Entry>();
  readonly #occupied = new Set<string>([""]);
  readonly #links = new Set<string>();
  /** As it was spelled, with its slash. Most files lie beside the one before. */
  #lastParent = "";

  /** Notes an entry. False if it is a directory that need not be written now. */
  note(entry: Entry): boolean {
    if (entry.type === "file" && this.#empty.size === 0 && isRightIn(this.#lastParent, entry.path)) return true;
    const path = tidyPath(entry.path);
    if (entry.type === "file" && !entry.path.endsWith("."))
      this.#lastParent = entry.path.slice(0, entry.path.lastIndexOf("/") + 1);
    if (this.#empty.size > 0) this.#empty.delete(path);
    for (let parent = parentOf(path); !this.#occupied.has(parent); parent = parentOf(parent)) {
      this.#occupied.add(parent);
      this.#empty.delete(parent);
    }
    if (entry.type === "symlink") this.#links.add(path);
    // A directory that replaces a link must say so, or its files would seem to be written through the link.
    if (entry.type !== "directory" || this.#links.delete(path)) return true;
    if (!this.#occupied.has(path)) this.#empty.set(path, entry);
    return false;
  }

  remaining(): Iterable<Entry> {
    return this.#empty.values();
  }
}

function isRightIn(parent: string, path: string): boolean {
  return path.startsWith(parent) && !path.includes("/", parent.length);
}
