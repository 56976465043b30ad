import type { ArchiveEntry, ArchiveError, CommonOptions, Entries, Output, SelectOptions } from "@raft-archive/core";
import { DiskEntries, type Member, Operation, watch } from "@raft-archive/core/internal";
import { identityOf, pathFrom, pathOf, statusOf } from "../system/paths.ts";
import { checkExistence } from "../walk/operands.ts";
import type { WalkerOptions, WalkOptions } from "../walk/options.ts";
import { Walker } from "../walk/walker.ts";

/** For `openTree`. */
export interface TreeOptions extends WalkOptions, SelectOptions, Pick<CommonOptions, "signal" | "onWarning"> {
  /** Receives each file that cannot be read or that changes meanwhile, and the walk goes on. Without it, they throw. */
  onError?: (error: ArchiveError) => void;
}

/** Files on disk as entries. Each loop over it walks the disk anew, and it holds nothing open in between. */
export interface Tree extends AsyncIterable<ArchiveEntry> {}

/** Opens files and directories as entries, in sorted order. A path that does not exist is an error at once. */
export async function openTree(paths: string | readonly string[], options: TreeOptions = {}): Promise<Tree> {
  // A wrong option or a missing package is told of now, and not in the middle of a response.
  await walkerOf(options).load();
  return treeOf(paths, options);
}

class DiskTree extends DiskEntries {
  readonly #operands: readonly string[];
  readonly #options: TreeOptions & Partial<WalkerOptions>;
  readonly #output?: Output;

  /** With an `output`, that file is left out. */
  constructor(operands: readonly string[], options: TreeOptions & Partial<WalkerOptions>, output?: Output) {
    super();
    this.#operands = operands;
    this.#options = options;
    this.#output = output;
  }

  members(reproducible?: boolean): AsyncIterable<Member> {
    const walker = walkerOf({ ...this.#options, reproducible }, this.#output);
    return watch(walker.walk(this.#operands), { end: () => walker.checkAllMatched() });
  }

  without(output: Output): DiskTree {
    return new DiskTree(this.#operands, this.#options, output);
  }
}

export function treeOf(paths: string | readonly string[], options: TreeOptions & Partial<WalkerOptions>): DiskEntries {
  const operands = [paths].flat();
  // The process may change its directory before the walk.
  const cwd = pathFrom(".", options.cwd ?? ".");
  checkExistence(operands, cwd);
  return new DiskTree(operands, { ...options, cwd });
}

/** If `entries` are a tree, it may hold the very archive that they are added to. */
export function withoutOutput(entries: Entries | undefined, output: Output): Entries | undefined {
  return entries instanceof DiskTree ? entries.without(output) : entries;
}

export function walkerOf(options: TreeOptions & Partial<WalkerOptions>, output?: Output): Walker {
  const { onError = rethrow, signal, onWarning } = options;
  const outputId = output === undefined ? undefined : identityOfOutput(output);
  return new Walker({ ...options, onError, outputId }, new Operation({ signal, onWarning }));
}

export function rethrow(error: ArchiveError): never {
  throw error;
}

function identityOfOutput(output: Output): string | undefined {
  // A Node file stream knows its descriptor or its path.
  const { fd, path: streamPath } = output as { fd?: unknown; path?: unknown };
  const place = fd ?? streamPath ?? output;
  try {
    if (typeof place === "number") return identityOf(statusOf(place));
    if (typeof place !== "string" && !(place instanceof URL)) return undefined;
    return identityOf(statusOf(pathOf(place) ?? ""));
  } catch {
    return undefined;
  }
}
