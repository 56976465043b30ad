import type { ArchiveEntry, Entry, Input, ReadOptions, SelectOptions } from "@raft-archive/core";
import {
  holdErrors,
  openReader,
  parentOf,
  Selection,
  tidyPath,
  truePath,
  type WithRegistry,
} from "@raft-archive/core/internal";
import { isDirectory } from "../system/paths.ts";
import { withHostPatterns } from "../system/patterns.ts";
import { treeOf } from "./open-tree.ts";

/** For `diff`. */
export interface DiffOptions extends ReadOptions, Pick<SelectOptions, "include" | "exclude" | "dropMacMetadata"> {}

/** One path at which two trees differ. */
export interface Difference {
  path: string;
  /** "removed" is in the first only and "added" in the second only. The others name what differs. */
  kind: "removed" | "added" | "type" | "link-target" | "content";
}

/** `detail` is a link's target, a file's digest or a device's numbers. */
type Summary = Map<string, { type: Entry["type"]; detail?: string }>;

/** Compares two archives or directories as the trees that extraction would leave. Times, modes and owners are ignored. */
export async function diff(first: Input, second: Input, options: DiffOptions & WithRegistry): Promise<Difference[]> {
  holdErrors(second);
  const before = await summarise(first, options);
  const after = await summarise(second, options);
  const selection = new Selection(withHostPatterns(options));
  const differences: Difference[] = [];
  for (const path of [...new Set([...before.keys(), ...after.keys()])].sort()) {
    const [a, b] = [before.get(path), after.get(path)];
    if (!path || !selection.apply({ path, type: (a ?? b)?.type ?? "file" })) continue;
    if (!a || !b) differences.push({ path, kind: a ? "removed" : "added" });
    else if (a.type !== b.type) differences.push({ path, kind: "type" });
    else if (a.detail !== b.detail)
      differences.push({ path, kind: a.type.endsWith("link") ? "link-target" : "content" });
  }
  selection.checkAllMatched();
  return differences;
}

async function summarise(input: Input, options: DiffOptions & WithRegistry): Promise<Summary> {
  const tree: Summary = new Map();
  for await (const entry of await entriesOf(input, options)) {
    if (entry.error) throw entry.error;
    const path = tidyPath(truePath(entry));
    const target = entry.type === "hardlink" ? tree.get(tidyPath(entry.linkTarget ?? "")) : undefined;
    tree.set(path, target ?? { type: entry.type, detail: await detailOf(entry) });
    // Some formats list directories and others only imply them.
    for (let parent = parentOf(path); !tree.has(parent); parent = parentOf(parent))
      tree.set(parent, { type: "directory" });
  }
  return tree;
}

async function entriesOf(input: Input, options: DiffOptions & WithRegistry): Promise<AsyncIterable<ArchiveEntry>> {
  if (typeof input !== "string" || !isDirectory(input)) return openReader(input, options);
  const { exclude, dropMacMetadata, signal, onWarning } = options;
  return treeOf(".", { cwd: input, exclude, dropMacMetadata, signal, onWarning, hardLinks: false });
}

async function detailOf(entry: ArchiveEntry): Promise<string | undefined> {
  if (entry.type.endsWith("-device")) return `${entry.deviceMajor},${entry.deviceMinor}`;
  return entry.type === "file" ? (await digestOf(entry)).sha256 : entry.linkTarget;
}

/** Reads an entry's content to its end, which also verifies its checksum. */
export async function digestOf(entry: ArchiveEntry): Promise<{ sha256: string; size: number }> {
  const hash = (await import("node:crypto")).createHash("sha256");
  let size = 0;
  for await (const chunk of entry) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { sha256: hash.digest("hex"), size };
}
