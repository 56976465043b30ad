import type { Entry, Input, ReadOptions, SelectOptions } from "@raft-archive/core";
import {
  holdErrors,
  type Member,
  openCursor,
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
    if (!path || !selection.matches(path, (a ?? b)?.type === "directory")) continue;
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
  for await (const member of await membersOf(input, options)) {
    if (member.error) throw member.error;
    const { entry } = member;
    const path = tidyPath(truePath(entry));
    const target = entry.type === "hardlink" ? tree.get(tidyPath(entry.linkTarget ?? "")) : undefined;
    tree.set(path, target ?? { type: entry.type, detail: await detailOf(member) });
    // Some formats list directories and others only imply them.
    for (let parent = parentOf(path); !tree.has(parent); parent = parentOf(parent))
      tree.set(parent, { type: "directory" });
  }
  return tree;
}

async function membersOf(input: Input, options: DiffOptions & WithRegistry): Promise<AsyncIterable<Member>> {
  if (typeof input !== "string" || !isDirectory(input)) return openCursor(input, options);
  const { exclude, dropMacMetadata, signal, onWarning } = options;
  return treeOf(".", { cwd: input, exclude, dropMacMetadata, signal, onWarning, hardLinks: false }).members();
}

async function detailOf(member: Member): Promise<string | undefined> {
  const { entry } = member;
  if (entry.type.endsWith("-device")) return `${entry.deviceMajor},${entry.deviceMinor}`;
  return entry.type === "file" ? (await digestOf(member)).sha256 : entry.linkTarget;
}

/** Reads an entry's content to its end, which also verifies its checksum. */
export async function digestOf(member: Member): Promise<{ sha256: string; size: number }> {
  const hash = (await import("node:crypto")).createHash("sha256");
  let size = 0;
  for await (const chunk of member.open(true)) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { sha256: hash.digest("hex"), size };
}
