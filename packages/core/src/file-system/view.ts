import { ArchiveError, blame } from "../base/errors.ts";
import { encodeText } from "../base/text.ts";
import { tidyPath } from "../entry/entry.ts";
import type { FileSystemHost } from "../plugin/platform.ts";
import type { Item } from "../plugin/plugin.ts";
import { Directory, type TreeNode } from "../read/lookup/tree.ts";
import type { Lookup } from "../read/lookup.ts";
import type { Opening } from "../read/opening.ts";
import { optionsOf, presentName, textOfPath } from "./arguments.ts";
import { type Failure, systemError } from "./failures.ts";
import { direntOf, type FileType, permissionsOf, statsOf } from "./stats.ts";
import type { BigIntStats, Bytes, Dirent, PathLike, Stats } from "./types.ts";

/** As on Linux. */
const MOST_LINKS = 40;
const [MAY_EXECUTE, MAY_WRITE] = [1, 2];

/** What a path leads to. */
interface Found {
  node: TreeNode;
  /** The way there from the root, with no links. */
  names: string[];
}

type Encoded = string | { encoding?: string | null } | null;
type ListOptions = string | { encoding?: string | null; withFileTypes?: boolean; recursive?: boolean } | null;

/** The calls that need no content, answered at once from the lookup's tree. */
export class View {
  /** The sizes of the files that state none, once they have been read. By their entries' places. */
  readonly measured: Map<number, number> = new Map();

  readonly #lookup: Lookup;
  readonly #opening: Opening;
  readonly #host?: FileSystemHost;
  readonly #defaultTime: Date;

  constructor(lookup: Lookup, opening: Opening, host: FileSystemHost | undefined) {
    this.#lookup = lookup;
    this.#opening = opening;
    this.#host = host;
    this.#defaultTime = opening.mtime ?? new Date();
  }

  /** What `path` leads to. A hard link is its target. `syscall` is for the error. */
  locate(path: PathLike, syscall: string, follows = true): TreeNode {
    return this.#find(path, syscall, follows).node;
  }

  itemAt(ordinal: number): Item {
    return this.#lookup.items.at(ordinal);
  }

  /** Undefined for a file that states none and has not been measured. */
  sizeOf(ordinal: number, { entry, error }: Item = this.itemAt(ordinal)): number | undefined {
    if (entry.type === "symlink") return encodeText(entry.linkTarget ?? "").length;
    return entry.size ?? (error ? 0 : this.measured.get(ordinal));
  }

  statsOf(node: TreeNode, bigint: boolean | undefined): Stats | BigIntStats {
    const { items } = this.#lookup;
    const defaultTime = this.#defaultTime;
    if (node instanceof Directory) {
      const entry = node.ordinal === undefined ? {} : items.at(node.ordinal).entry;
      const ino = items.count + 1 + node.serial;
      return statsOf(entry, { type: "directory", size: 0, ino, nlink: 1, defaultTime }, bigint);
    }
    const item = items.at(node);
    const size = this.sizeOf(node, item);
    if (size === undefined) throw mustWait("the size of this file", item.entry.path);
    const nlink = this.#lookup.nameCountOf(node);
    return statsOf(item.entry, { type: this.#typeOf(node), size, ino: node, nlink, defaultTime }, bigint);
  }

  readdir(path: PathLike, options?: ListOptions, syscall = "scandir"): (string | Bytes | Dirent<string | Bytes>)[] {
    const { encoding, withFileTypes, recursive } = optionsOf(options);
    const top = this.locate(path, syscall);
    const given = textOfPath(path);
    if (!(top instanceof Directory)) throw systemError("ENOTDIR", syscall, given);
    const above = given.startsWith("/") ? `/${tidyPath(given)}` : tidyPath(given);
    const found = [];
    const queue = [{ directory: top, prefix: "" }];
    for (const { directory, prefix } of queue) {
      const parentPath = prefix ? `${above.replace(/[^/]$/, "$&/")}${prefix.slice(0, -1)}` : given;
      for (const name of [...directory.children.keys()].sort()) {
        const child = directory.children.get(name) as TreeNode;
        if (!withFileTypes) found.push(presentName(prefix + name, encoding));
        else found.push(direntOf(this.#typeOf(child), presentName(name, encoding), parentPath));
        if (recursive && child instanceof Directory) queue.push({ directory: child, prefix: `${prefix}${name}/` });
      }
    }
    return found;
  }

  readlink(path: PathLike, options?: Encoded): string | Bytes {
    const node = this.locate(path, "readlink", false);
    if (this.#typeOf(node) !== "symlink") throw systemError("EINVAL", "readlink", textOfPath(path));
    return presentName(this.#targetOf(node as number), optionsOf(options).encoding);
  }

  realpath(path: PathLike, options?: Encoded): string | Bytes {
    return presentName(`/${this.#find(path, "realpath", true).names.join("/")}`, optionsOf(options).encoding);
  }

  /** Everything may be read, whatever its mode. */
  access(path: PathLike, mode = 0): void {
    const node = this.locate(path, "access");
    if (mode & MAY_WRITE) throw systemError("EROFS", "access", textOfPath(path));
    if (!(mode & MAY_EXECUTE) || node instanceof Directory) return;
    const mayRun = permissionsOf("file", this.itemAt(node).entry.mode) & 0o111;
    if (!mayRun) throw systemError("EACCES", "access", textOfPath(path));
  }

  #typeOf(node: TreeNode): FileType {
    if (node instanceof Directory) return "directory";
    return this.#lookup.items.isSymlink(this.#lookup.holderOf(node)) ? "symlink" : "file";
  }

  #targetOf(link: number): string {
    const { entry, error } = this.itemAt(link);
    if (error) throw blame(error, entry.path);
    return entry.linkTarget ?? "";
  }

  #find(path: PathLike, syscall: string, follows: boolean): Found {
    this.#opening.operation.checkOpen();
    const given = textOfPath(path);
    const text = this.#host?.withSlashes(given) ?? given;
    let found = text === "" ? "ENOENT" : this.#walk(text, follows);
    if (found === "ENOENT" && text !== "") {
      const meant = this.#lookup.respell(tidyPath(text));
      if (meant !== tidyPath(text)) found = this.#walk(/\/\.?$/.test(text) ? `${meant}/` : meant, follows);
    }
    if (typeof found === "string") throw systemError(found as Failure, syscall, given);
    return found;
  }

  /** As in a chroot, an absolute link starts at the root, and ".." goes no higher. */
  #walk(path: string, follows: boolean): Found | Failure {
    const ahead = path.split("/").reverse();
    const names: string[] = [];
    const way: TreeNode[] = [this.#lookup.tree.root];
    for (let name = ahead.pop(), links = 0; name !== undefined; name = ahead.pop()) {
      const here = way[names.length];
      if (!(here instanceof Directory)) return "ENOTDIR";
      if (name === "..") names.pop();
      if (name === "" || name === "." || name === "..") continue;
      const child = here.children.get(name);
      if (child === undefined) return "ENOENT";
      const node = child instanceof Directory ? child : this.#lookup.holderOf(child);
      if (this.#typeOf(node) !== "symlink" || (!follows && ahead.length === 0)) way[names.push(name)] = node;
      else {
        if (++links > MOST_LINKS) return "ELOOP";
        const target = this.#targetOf(node as number);
        if (target.startsWith("/")) names.length = 0;
        for (const part of target.split("/").reverse()) ahead.push(part);
      }
    }
    return { node: way[names.length], names };
  }
}

export function mustWait(what: string, entry?: string): ArchiveError {
  const hint = "Use the call that returns a promise, or openFileSystemSync.";
  return new ArchiveError("unsupported", `${what} cannot be had without waiting`, { entry, hint });
}
