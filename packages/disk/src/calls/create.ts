import fs from "node:fs";
import type { ArchiveError, Output, SelectOptions, WriteOptions, WriteReport } from "@raft-archive/core";
import {
  ioError,
  Operation,
  openWriter,
  releaseOutput,
  Selection,
  transfer,
  type WithRegistry,
  type Writer,
} from "@raft-archive/core/internal";
import { LOCK_SUFFIX, onDisk, pathFrom, pathOf, statusOf, TEMPORARY_PREFIX } from "../system/paths.ts";
import { identityOf, type TreeOptions, Walker, type WalkerOptions } from "../walk/walker.ts";
import { type FailureOptions, Failures } from "./failures.ts";

export interface CreateOptions extends WriteOptions, TreeOptions, SelectOptions, FailureOptions {}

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
    checkExistence([paths].flat(), options);
  } catch (error) {
    await releaseOutput(output, options.registry, error);
    throw error;
  }
  return pack(await openWriter(output, options), output, [paths].flat(), options);
}

/** A mistyped path should cost no time and replace no archive. */
export function checkExistence(paths: readonly string[], { cwd = "." }: TreeOptions): void {
  for (const root of paths) {
    try {
      fs.lstatSync(onDisk(root && pathFrom(cwd, root)));
    } catch (error) {
      throw ioError(`read "${root}"`, error);
    }
  }
}

/** Adds the trees to `writer` and closes it. */
export async function pack(
  writer: Writer,
  output: Output,
  paths: readonly string[],
  options: CreateOptions,
): Promise<CreateReport> {
  const failures = new Failures(options);
  try {
    const walker = walkerFor(writer, output, options, failures.add);
    await transfer(walker.walk(paths), (entry, origin) => writer.add(entry, origin), options);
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
  const selection = new Selection(options);
  const operation = new Operation(options);
  const outputId = identityOfOutput(output);
  const prune = (name: string, stats: fs.BigIntStats): boolean => {
    if (selection.excludes(name) || name.includes(TEMPORARY_PREFIX) || name.endsWith(LOCK_SUFFIX)) return true;
    if (outputId === undefined || !stats.isFile() || identityOf(stats) !== outputId) return false;
    operation.warn("output-skipped", "this is the archive itself, and was left out", name);
    return true;
  };
  const wants = (name: string): boolean => selection.apply({ path: name, type: "file" }) !== undefined;
  const hardLinks = writer.holds.types.includes("hardlink");
  const { timeStep = 1e9 } = writer.holds;
  const onLinkCopied = (): void => writer.losses.count("hardlink");
  return new Walker({ hardLinks, onLinkCopied, timeStep, ...options, prune, wants, onError }, operation);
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

/** How many bytes of content `create` would find, for a progress bar. */
export async function measureTrees(paths: readonly string[], options: CreateOptions): Promise<number> {
  const selection = new Selection(options);
  let total = 0;
  const prune = (name: string, stats: fs.BigIntStats): boolean => {
    if (selection.excludes(name)) return true;
    if (stats.isFile() && selection.apply({ path: name, type: "file" })) total += Number(stats.size);
    return false;
  };
  const walker = new Walker(
    { ...options, prune, wants: () => false, onError() {} },
    new Operation({ signal: options.signal }),
  );
  for await (const _ of walker.walk(paths));
  return total;
}
