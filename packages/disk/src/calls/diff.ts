import type { Entry, Input, MaybePromise, ReadOptions, SelectOptions, Sink } from "@raft-archive/core";
import {
  holdErrors,
  type Member,
  notTextWarning,
  openCursor,
  parentOf,
  Selection,
  TextCheck,
  tidyPath,
  truePath,
  type WithRegistry,
} from "@raft-archive/core/internal";
import { isDirectory } from "../system/paths.ts";
import { withHostPatterns } from "../system/patterns.ts";
import type { WalkOptions } from "../walk/options.ts";
import { treeOf } from "./open-tree.ts";

/** For `diff`. `ignoreFiles` applies to a directory, and `textOnly` leaves out a path that is not text on either side. */
export interface DiffOptions
  extends ReadOptions,
    Pick<SelectOptions, "include" | "exclude" | "dropMacMetadata" | "textOnly">,
    Pick<WalkOptions, "ignoreFiles"> {}

/** One path at which two trees differ. */
export interface Difference {
  path: string;
  /** "removed" is in the first only and "added" in the second only. The others name what differs. */
  kind: "removed" | "added" | "type" | "link-target" | "content";
}

/** What is at a path. */
export interface Node {
  type: Entry["type"];
  /** A link's target, a file's digest or a device's numbers. */
  detail?: string;
  mode?: number;
  isBinary?: boolean;
  /** Where a file's content was kept. */
  start?: number;
  size?: number;
}

interface Pair {
  path: string;
  before?: Node;
  after?: Node;
}

type Options = DiffOptions & WithRegistry;

/** Compares two archives or directories as the trees that extraction would leave. Times, modes and owners are ignored. */
export async function diff(first: Input, second: Input, options: DiffOptions & WithRegistry): Promise<Difference[]> {
  const differences: Difference[] = [];
  for (const { path, before: a, after: b } of await pairsOf(first, second, options)) {
    if (!a || !b) differences.push({ path, kind: a ? "removed" : "added" });
    else if (a.type !== b.type) differences.push({ path, kind: "type" });
    else if (a.detail !== b.detail)
      differences.push({ path, kind: a.type.endsWith("link") ? "link-target" : "content" });
  }
  return differences;
}

/** Every selected path of either tree, in order. The files' contents go to `kept`. */
export async function pairsOf(first: Input, second: Input, options: Options, kept?: Sink): Promise<Pair[]> {
  holdErrors(second);
  const before = await summarise(first, options, kept);
  const after = await summarise(second, options, kept);
  const selection = new Selection(withHostPatterns(options));
  const pairs: Pair[] = [];
  const binaries: string[] = [];
  for (const path of [...new Set([...before.keys(), ...after.keys()])].sort()) {
    const [a, b] = [before.get(path), after.get(path)];
    if (!path || !selection.matches(path, (a ?? b)?.type === "directory")) continue;
    if (a?.isBinary || b?.isBinary) binaries.push(path);
    else pairs.push({ path, before: a, after: b });
  }
  selection.checkAllMatched();
  if (binaries.length > 0) options.onWarning?.(notTextWarning(binaries));
  return pairs;
}

async function summarise(input: Input, options: Options, kept: Sink | undefined): Promise<Map<string, Node>> {
  const tree = new Map<string, Node>();
  for await (const member of await membersOf(input, options)) {
    if (member.error) throw member.error;
    const { entry } = member;
    const path = tidyPath(truePath(entry));
    const target = entry.type === "hardlink" ? tree.get(tidyPath(entry.linkTarget ?? "")) : undefined;
    tree.set(path, target ?? (await nodeOf(member, options, kept)));
    // Some formats list directories and others only imply them.
    for (let parent = parentOf(path); !tree.has(parent); parent = parentOf(parent))
      tree.set(parent, { type: "directory" });
  }
  return tree;
}

async function membersOf(input: Input, options: DiffOptions & WithRegistry): Promise<AsyncIterable<Member>> {
  if (typeof input !== "string" || !isDirectory(input)) return openCursor(input, options);
  const { exclude, dropMacMetadata, ignoreFiles, signal, onWarning } = options;
  return treeOf(".", {
    cwd: input,
    exclude,
    dropMacMetadata,
    ignoreFiles,
    signal,
    onWarning,
    hardLinks: false,
  }).members();
}

async function nodeOf(member: Member, { textOnly }: Options, kept: Sink | undefined): Promise<Node> {
  const { type, mode, linkTarget, deviceMajor, deviceMinor } = member.entry;
  if (type !== "file") return { type, detail: type.endsWith("-device") ? `${deviceMajor},${deviceMinor}` : linkTarget };
  const text = textOnly ? new TextCheck() : undefined;
  const start = kept?.position;
  const { sha256, size } = await digestOf(member, (chunk) =>
    text?.see(chunk) === false ? undefined : kept?.write(chunk),
  );
  return { type, detail: sha256, mode, isBinary: text && !text.see(), start, size };
}

/** Reads an entry's content to its end, which also verifies its checksum. */
export async function digestOf(
  member: Member,
  see?: (chunk: Uint8Array) => MaybePromise<void>,
): Promise<{ sha256: string; size: number }> {
  const hash = (await import("node:crypto")).createHash("sha256");
  let size = 0;
  for await (const chunk of member.open(true)) {
    hash.update(chunk);
    size += chunk.length;
    await see?.(chunk);
  }
  return { sha256: hash.digest("hex"), size };
}
