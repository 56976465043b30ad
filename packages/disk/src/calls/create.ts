import type { ArchiveError, Output, SelectOptions, WriteOptions, WriteReport } from "@raft-archive/core";
import { openWriter, releaseOutput, transfer, type WithRegistry, type Writer } from "@raft-archive/core/internal";
import { checkExistence } from "../walk/operands.ts";
import type { WalkerOptions, WalkOptions } from "../walk/options.ts";
import type { Walker } from "../walk/walker.ts";
import { type FailureOptions, Failures } from "./failures.ts";
import { walkerOf } from "./open-tree.ts";

/** For `create`. */
export interface CreateOptions extends WriteOptions, WalkOptions, SelectOptions, FailureOptions {}

/** What `create` or `append` wrote. */
export interface CreateReport extends WriteReport {
  /** Files that could not be read, or changed meanwhile. The archive is valid without them. */
  failures: number;
}

/** Packs files and directories into a new archive. */
export async function create(
  output: Output,
  paths: string | readonly string[],
  options: CreateOptions & WithRegistry,
): Promise<CreateReport> {
  try {
    checkExistence([paths].flat(), options.cwd);
  } catch (error) {
    await releaseOutput(output, options.registry, error);
    throw error;
  }
  return packTrees(await openWriter(output, options, { fromDisk: true }), output, [paths].flat(), options);
}

/** Adds the trees to `writer` and closes it. */
export async function packTrees(
  writer: Writer,
  output: Output,
  paths: readonly string[],
  options: CreateOptions,
): Promise<CreateReport> {
  const failures = new Failures(options);
  try {
    const walker = walkerFor(writer, output, options, failures.add);
    await transfer(walker.walk(paths), writer.add, { links: "listed" });
    walker.checkNotOnlyOutput();
    walker.checkAllMatched();
  } catch (error) {
    await writer.abort(error);
    throw error;
  }
  const report = await writer.close();
  failures.throwIfUnheard();
  return { ...report, failures: failures.count };
}

/** A walker that suits what `writer` can hold, and passes over the output itself. */
export function walkerFor(
  writer: Writer,
  output: Output,
  options: CreateOptions & Partial<WalkerOptions>,
  onError: (error: ArchiveError) => void,
): Walker {
  const { types, timeStep = 1e9 } = writer.holds;
  const isAsked = options.hardLinks === false;
  const hardLinks = !isAsked && types.includes("hardlink");
  const onLinkCopied = isAsked ? undefined : (): void => writer.losses.count("hardlink");
  return walkerOf({ timeStep, ...options, hardLinks, onLinkCopied, onError }, output);
}

/** How many bytes of content `create` would find, for a progress bar. */
export async function measureTrees(paths: readonly string[], options: CreateOptions): Promise<number> {
  let total = 0;
  const wants: WalkerOptions["wants"] = (_, stats) => {
    if (stats.isFile()) total += Number(stats.size);
    return false;
  };
  for await (const _ of walkerOf({ ...options, wants, onError() {}, onWarning: undefined }).walk(paths));
  return total;
}
