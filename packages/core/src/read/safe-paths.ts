import { watch } from "../base/driver.ts";
import { blame } from "../base/errors.ts";
import { type Entry, type EntryType, parentOf, truePath } from "../entry/entry.ts";
import { refuse, safePath } from "../entry/safe-path.ts";
import type { Context, Item, ReadFormat } from "../plugin/plugin.ts";

type Forbids = ((path: string) => boolean) | undefined;

const ROOT = /^\/+/;
// Refused on every system, since nobody knows where a caller will take the name.
const ESCAPES_ON_WINDOWS = /^\/*\\|\\\.\.([/\\]|$)|(^|\/)\.\.\\/;

/** `read`, ending with an error at the first entry that extraction would refuse, before anyone has seen it. */
export function withSafePaths(read: ReadFormat, forbids: Forbids): ReadFormat {
  return (source, context) => {
    const guard = new Guard(context, forbids);
    return watch(read(source, context), { see: (item) => guard.check(item) });
  };
}

/** Follows the tree that the entries would make, since a link makes the paths through it unsafe. */
class Guard {
  readonly #context: Context;
  readonly #forbids: Forbids;
  /** Of all but directories. A hard link has its target's. */
  readonly #types = new Map<string, EntryType>();

  constructor(context: Context, forbids: Forbids) {
    this.#context = context;
    this.#forbids = forbids;
  }

  check(item: Item): void {
    const { entry } = item;
    try {
      // A caller would use the decoded name, and extraction uses its bytes.
      if (entry.rawPath) safePath(truePath(entry), this.#forbids);
      if (ESCAPES_ON_WINDOWS.test(entry.path)) throw refuse("on Windows the path leads outside");
      this.#note(safePath(entry.path, this.#forbids), entry);
      if (entry.path.startsWith("/")) this.#makeRelative(item);
    } catch (error) {
      throw blame(error, entry.path);
    }
  }

  #note(path: string, entry: Entry): void {
    if (!path && entry.type !== "directory" && !(entry.type === "file" && entry.size === 0))
      throw refuse("it has no name");
    for (let above = parentOf(path); above; above = parentOf(above)) {
      if (this.#types.get(above) === "symlink") throw refuse(`the path leads through the symbolic link "${above}"`);
      this.#types.delete(above);
    }
    const type = entry.type === "hardlink" ? this.#typeOfTarget(entry) : entry.type;
    if (type === "directory") this.#types.delete(path);
    else this.#types.set(path, type);
  }

  #typeOfTarget(link: Entry): EntryType {
    const target = safePath(link.linkTarget ?? "", this.#forbids, "the hard link's target");
    const type = this.#types.get(target);
    if (!type) throw refuse(`the hard link's target "${target}" is no file that has come before it`);
    link.linkTarget = link.linkTarget?.replace(ROOT, "");
    return type;
  }

  #makeRelative(item: Item): void {
    const { entry } = item;
    // It would bring back the name as it is stored.
    item.recall = undefined;
    const { path, rawPath } = entry;
    entry.path = path.replace(ROOT, "") || ".";
    entry.rawPath = rawPath?.subarray(rawPath.findIndex((byte) => byte !== 0x2f));
    if (entry.path !== ".") this.#context.warnOnce("absolute-path", 'removed the leading "/" from names');
  }
}
