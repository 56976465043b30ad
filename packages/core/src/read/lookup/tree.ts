import { checkLimit, type Limits } from "../../base/limits.ts";
import { parentOf } from "../../entry/entry.ts";

// A short name can imply thousands of directories, so they are held to a limit by about what each takes.
const BYTES_PER_DIRECTORY = 512;

/** Anything but a directory is its entry's place in the archive, counted from 1. A number takes no memory of its own. */
export type TreeNode = Directory | number;

export class Directory {
  readonly children: Map<string, TreeNode> = new Map();
  /** Tells it from the other directories. */
  readonly serial: number;
  /** The place of its entry, unless other names only imply it. */
  ordinal: number | undefined;

  constructor(serial: number) {
    this.serial = serial;
  }
}

/** What the tree needs to know of the entries that it holds. */
interface Occupants {
  isSymlink(ordinal: number): boolean;
  /** Hears that an entry has lost its place, to another or to a directory that `isImplied`. */
  onDisplaced(path: string, ordinal: number, isImplied: boolean): void;
}

/** Names as extraction would leave them, one after another. Paths are tidy, and no link is ever followed. */
export class Tree {
  readonly root: Directory = new Directory(0);

  readonly #limits: Limits;
  readonly #occupants: Occupants;
  #directories = 0;
  #implied = 0;
  /** Entries mostly come a directory at a time. */
  #latest = { path: "", directory: this.root };

  constructor(limits: Limits, occupants: Occupants) {
    this.#limits = limits;
    this.#occupants = occupants;
  }

  at(path: string): TreeNode | undefined {
    let node: TreeNode | undefined = this.root;
    for (const name of path ? path.split("/") : [])
      node = node instanceof Directory ? node.children.get(name) : undefined;
    return node;
  }

  /** Returns why not, if the entry cannot have that place. */
  put(path: string, ordinal: number, isDirectory: boolean): string | undefined {
    if (path === "") {
      if (isDirectory) this.root.ordinal = ordinal;
      return isDirectory ? undefined : "it has no name";
    }
    const parent = this.reach(parentOf(path));
    if (!parent) return "the path leads through a symbolic link";
    const name = detached(path.slice(path.lastIndexOf("/") + 1));
    const old = parent.children.get(name);
    if (old instanceof Directory && !isDirectory && old.children.size > 0) {
      return "a directory that is not empty has this name";
    }
    if (typeof old === "number") this.#occupants.onDisplaced(path, old, false);
    if (!isDirectory) parent.children.set(name, ordinal);
    else (old instanceof Directory ? old : this.#makeDirectory(parent, name)).ordinal = ordinal;
    return undefined;
  }

  /** Makes the directories that an entry only implies. Undefined if a symbolic link is in the way. */
  reach(path: string): Directory | undefined {
    if (path === this.#latest.path) return this.#latest.directory;
    let directory = this.root;
    let end = -1;
    for (const name of path ? path.split("/") : []) {
      end += name.length + 1;
      const old = directory.children.get(name);
      if (typeof old === "number") {
        if (this.#occupants.isSymlink(old)) return undefined;
        this.#occupants.onDisplaced(path.slice(0, end), old, true);
      }
      if (old instanceof Directory) directory = old;
      else {
        checkLimit(this.#limits, "decoderMemory", ++this.#implied * BYTES_PER_DIRECTORY);
        directory = this.#makeDirectory(directory, name);
      }
    }
    this.#latest = { path, directory };
    return directory;
  }

  #makeDirectory(parent: Directory, name: string): Directory {
    const directory = new Directory(++this.#directories);
    parent.children.set(name, directory);
    return directory;
  }
}

/** An equal string. In V8 a slice keeps all of the path alive, which for a million entries is most of the memory. */
function detached(slice: string): string {
  return [slice.slice(0, 1), slice.slice(1)].join("");
}
