import { collect } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import type { ReadOptions, WriteOptions } from "../base/options.ts";
import type { Input } from "../endpoints/input.ts";
import { MemoryOutput, type Output } from "../endpoints/output.ts";
import { type Entry, tidyPath } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { openCursor } from "../read/cursor.ts";
import type { SelectOptions } from "../select/selection.ts";
import { openWriter } from "../write/writer.ts";
import { addAll } from "./create-archive.ts";
import { DiskEntries, type Entries, holdEntries, releaseEntries } from "./entries.ts";
import { transfer } from "./transfer.ts";

/** For `pack`, `streamArchive` and `archiveSize`. There is no name to tell the format, so `format` is needed. */
export interface PackOptions extends WriteOptions, SelectOptions {}

/** For `unpack`. */
export interface UnpackOptions extends ReadOptions, SelectOptions {}

/** Makes an archive of `entries` in memory. */
export async function pack(entries: Entries, options: PackOptions & WithRegistry): Promise<Uint8Array<ArrayBuffer>> {
  holdEntries(entries);
  const output = new MemoryOutput();
  await writeEntries(entries, output, options);
  return output.bytes();
}

export async function writeEntries(
  entries: Entries,
  output: Output,
  options: PackOptions & WithRegistry,
): Promise<void> {
  const writer = await openWriter(output, options, { fromDisk: entries instanceof DiskEntries }).catch(
    async (error) => {
      await releaseEntries(entries);
      throw error;
    },
  );
  await addAll(writer, entries, options);
  await writer.close();
}

/** Reads an archive's files into memory, by their paths. A hard link has its target's bytes, and other entries are left out. */
export async function unpack(
  input: Input,
  options: UnpackOptions & WithRegistry,
): Promise<Map<string, Uint8Array<ArrayBuffer>>> {
  const reader = await openCursor(input, { ...options, readsAll: !options.include?.length });
  const files = new Map<string, Uint8Array<ArrayBuffer>>();
  const others = new Set<string>();

  async function keep(entry: Entry, origin: Member): Promise<void> {
    if (origin.error && entry.type === "file") throw origin.error;
    const path = tidyPath(entry.path);
    const target = entry.type === "hardlink" ? tidyPath(entry.linkTarget ?? "") : undefined;
    const bytes =
      entry.type === "file"
        ? await collect(origin.open(true, true))
        : target === undefined
          ? undefined
          : files.get(target);
    if (bytes) return void files.set(path, bytes);
    if (target !== undefined && !others.has(target)) {
      throw new ArchiveError("corrupt", `a hard link to "${entry.linkTarget}", which is not in the archive`);
    }
    files.delete(path);
    others.add(path);
  }

  try {
    await transfer(reader, keep, { ...options, operation: reader.operation });
    return files;
  } finally {
    await reader.close();
  }
}
