// The calls that work in every runtime.
import type {
  ArchiveFileSystem,
  ArchiveReader,
  ArchiveWriter,
  ConvertOptions,
  ConvertReport,
  Entries,
  Input,
  Output,
  PackOptions,
  ReadOptions,
  SaveIndexOptions,
  UnpackOptions,
  WriteOptions,
} from "@raft-archive/core";
import * as core from "@raft-archive/core";
import { checked, type Options, sift } from "./options/check.ts";
import { OBJECT, READ, SELECT, SWITCH, WRITE, without } from "./options/kinds.ts";

/** Detects the input's filters and format from its bytes, and opens it for reading. */
export async function openArchive(input: Input, options?: Options<ReadOptions>): Promise<ArchiveReader> {
  return core.openArchive(input, checked("openArchive", READ, options));
}

/** Lists an archive, and opens it as the read-only tree that extraction would leave. */
export async function openFileSystem(input: Input, options?: Options<ReadOptions>): Promise<ArchiveFileSystem> {
  return core.openFileSystem(input, checked("openFileSystem", READ, options));
}

/** Opens an archive for writing. A path's extensions choose the format and filters, unless the options do. */
export async function createArchive(output: Output, options?: Options<WriteOptions>): Promise<ArchiveWriter> {
  const writer = await core.createArchive(output, checked("createArchive", WRITE, options));
  const { addAll } = writer;
  writer.addAll = async (entries, given) => {
    const { options: selection, error } = sift("addAll", SELECT, given, options?.onWarning);
    if (error) await writer.abort(error);
    return addAll(entries, selection);
  };
  return writer;
}

/** Rewrites an archive in another format. Any failure aborts the output. */
export async function convert(input: Input, output: Output, options?: Options<ConvertOptions>): Promise<ConvertReport> {
  return core.convert(input, output, checked("convert", { ...READ, ...WRITE, ...SELECT, add: OBJECT }, options));
}

/** Makes an archive of `entries` in memory. */
export async function pack(entries: Entries, options: Options<PackOptions>): Promise<Uint8Array<ArrayBuffer>> {
  return core.pack(entries, checked("pack", { ...WRITE, ...SELECT }, options));
}

/** Reads an archive's files into memory, by their paths. A hard link has its target's bytes; other entries are left out. */
export async function unpack(
  input: Input,
  options?: Options<UnpackOptions>,
): Promise<Map<string, Uint8Array<ArrayBuffer>>> {
  return core.unpack(input, checked("unpack", { ...READ, ...SELECT }, options));
}

/**
 * An archive of `entries`, made as fast as it is read. Cancelling stops whatever produces them.
 * A failure errors the stream, so that half an archive is never taken for a whole one.
 */
export function streamArchive(
  entries: Entries,
  options: Options<PackOptions>,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  return core.streamArchive(entries, checked("streamArchive", { ...WRITE, ...SELECT }, options));
}

/**
 * Exactly how long the archive of `entries` will be, or undefined where that depends on their bytes. It reads no content
 * and calls no content's function, so those that do not tell their length need a `size`.
 */
export async function archiveSize(entries: Entries, options: Options<PackOptions>): Promise<number | undefined> {
  return core.archiveSize(entries, checked("archiveSize", { ...WRITE, ...SELECT }, options));
}

/** Reads a compressed archive once, and writes what the option `indexFile` needs to enter it anywhere. */
export async function saveIndex(input: Input, output: Output, options?: Options<SaveIndexOptions>): Promise<void> {
  const kinds = { ...without(READ, "index", "indexFile"), overwrite: SWITCH };
  return core.saveIndex(input, output, checked("saveIndex", kinds, options));
}
