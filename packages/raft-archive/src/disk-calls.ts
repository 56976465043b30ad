// The calls that need a disk.
import type { ConvertReport, Input, Output } from "@raft-archive/core";
import type {
  AppendOptions,
  CreateOptions,
  CreateReport,
  Difference,
  DiffOptions,
  ExtractOptions,
  ExtractReport,
  RepairOptions,
  RepairReport,
  Tree,
  TreeOptions,
  UpdateOptions,
} from "@raft-archive/disk";
import * as disk from "@raft-archive/disk";
import { checked, type Options } from "./options/check.ts";
import { APPEND, CREATE, DIFF, EXTRACT, REPAIR, TREE, UPDATE } from "./options/disk-kinds.ts";

/** Unpacks an archive into `destination`, which is created if missing. Nothing outside it is ever touched. */
export async function extract(
  input: Input,
  destination: string | URL,
  options?: Options<ExtractOptions>,
): Promise<ExtractReport> {
  return disk.extract(input, destination, checked("extract", EXTRACT, options));
}

/** Packs files and directories into a new archive. */
export async function create(
  output: Output,
  paths: string | readonly string[],
  options?: Options<CreateOptions>,
): Promise<CreateReport> {
  return disk.create(output, paths, checked("create", CREATE, options));
}

/** Opens files and directories as entries, in sorted order. A path that does not exist is an error at once. */
export async function openTree(paths: string | readonly string[], options?: TreeOptions): Promise<Tree> {
  return disk.openTree(paths, checked("openTree", TREE, options));
}

/** Adds files to an uncompressed raft or tar in place. A failure puts the archive back as it was. */
export async function append(
  archive: string,
  paths: string | readonly string[],
  options?: Options<AppendOptions>,
): Promise<CreateReport> {
  return disk.append(archive, paths, checked("append", APPEND, options));
}

/**
 * Adds, replaces, removes and renames entries, by writing the archive again in its own format and filters.
 * It is replaced only when the new one is complete.
 */
export async function update(archive: string | URL, options: Options<UpdateOptions>): Promise<ConvertReport> {
  return disk.update(archive, checked("update", UPDATE, options));
}

/** Compares two archives or directories by path, type, link target and content. */
export async function diff(first: Input, second: Input, options?: Options<DiffOptions>): Promise<Difference[]> {
  return disk.diff(first, second, checked("diff", DIFF, options));
}

/** Counts the sizes in an edited raft file again. The file is replaced once the new one is complete, in the same filters. */
export async function repair(input: Input, options?: Options<RepairOptions>): Promise<RepairReport> {
  return disk.repair(input, checked("repair", REPAIR, options));
}
