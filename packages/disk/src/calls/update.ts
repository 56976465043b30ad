import { ArchiveError, type ConvertOptions, type ConvertReport } from "@raft-archive/core";
import { type Cursor, edit, releaseEntries, type WithRegistry } from "@raft-archive/core/internal";
import { sizeOfFile } from "../files/file-input.ts";
import type { OutputOptions } from "../files/file-output.ts";
import { lock } from "../files/lock.ts";
import { pathOf } from "../system/paths.ts";
import { withHostPatterns } from "../system/patterns.ts";
import { withoutOutput } from "./open-tree.ts";

/**
 * For `update`. `exclude` removes entries and `map` renames them. An encrypted archive stays so, with the password that
 * opened it, unless `encrypt` says otherwise.
 */
export type UpdateOptions = Omit<
  ConvertOptions,
  "format" | "filters" | "overwrite" | "textOnly" | "stream" | "headers" | "fetch"
>;

/**
 * Adds, replaces, removes and renames entries, in the archive's own format and filters. In zip, tar, cpio, ar and raft
 * the other members keep their bytes. The archive is replaced only when the new one is complete.
 */
export function update(archive: string | URL, options: UpdateOptions & WithRegistry): Promise<ConvertReport> {
  return updateUnder(lock, archive, options);
}

/** A dry run brings no lock, as that is a file too. */
export async function updateUnder(
  guard: typeof lock | undefined,
  archive: string | URL,
  options: UpdateOptions & WithRegistry,
): Promise<ConvertReport> {
  let unlock: (() => void) | undefined;
  try {
    const file = typeof archive === "string" || archive instanceof URL ? pathOf(archive) : undefined;
    if (file === undefined || sizeOfFile(file) === undefined)
      throw new ArchiveError("usage", "only a file can be updated");
    unlock = guard?.(file);
    const replacing: OutputOptions = { overwrite: true, keepsAttributes: true };
    const settings = { ...withHostPatterns(options), add: withoutOutput(options.add, file), ...replacing };
    return await edit(file, file, settings, (reader) => refuseVolumes(reader, file));
  } finally {
    unlock?.();
    if (options.add) await releaseEntries(options.add);
  }
}

function refuseVolumes(reader: Cursor, file: string): void {
  if (reader.operation.progress.inputSize === sizeOfFile(file)) return;
  throw new ArchiveError("unsupported", "cannot update an archive that is in volumes", {
    hint: "Convert it to one file first.",
  });
}
