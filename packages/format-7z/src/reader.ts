import {
  ArchiveError,
  type Chunks,
  checkLimit,
  type Entry,
  type EntryType,
  hasMagic,
  type Item,
  type ReadContext,
  type Source,
} from "@raft-archive/core";
import { collect } from "@raft-archive/core/contract";
import { typeOfMode, warnOfJoinedArchives } from "@raft-archive/kit";
import { DIRECTORY, REPARSE_POINT, unixModeIn, WINDOWS_BITS } from "./attributes.ts";
import { COPY, SIGNATURE } from "./layout.ts";
import type { FileRecord } from "./reading/files.ts";
import type { Folder } from "./reading/folders.ts";
import { readHeader } from "./reading/header.ts";
import { LARGEST_REPARSE_POINT, targetOfReparsePoint } from "./reading/reparse-point.ts";
import { Unpacker } from "./reading/unpacker.ts";
import { describeCut } from "./reading/volumes.ts";
import { findArchive } from "./self-extractor.ts";
import { parseStartHeader, START_HEADER_SIZE } from "./start-header.ts";

/** An editor's part in the reading. */
interface Bystander {
  /** Before the first item. `data` is what the folders' offsets count in. */
  survey(data: Source, folders: Folder[], hidesNames: boolean): void;
  /** After the last, while contents can still be read. */
  finish(): Promise<void>;
}

export async function* read7z(input: Source, context: ReadContext, editor?: Bystander): AsyncGenerator<Item> {
  const source = await context.seekable(input);
  const start = hasMagic(await source.peek(SIGNATURE.length), SIGNATURE) ? 0 : await findArchive(source);
  if (start === undefined) throw new ArchiveError("corrupt", "there is no 7z signature");
  await source.skip(start);
  const startHeader = parseStartHeader(await source.read(START_HEADER_SIZE));
  const data = source.slice(source.position);
  const missing = startHeader.offset + startHeader.size - data.size;
  if (missing > 0) throw await describeCut(missing, source.size, context);
  if (hasMagic(await data.slice(data.size + missing).peek(SIGNATURE.length), SIGNATURE)) {
    warnOfJoinedArchives(context, "first");
  }

  const unpacker = new Unpacker(data, context);
  try {
    const { files, folders } = await readHeader(data, startHeader, unpacker, context.limits);
    editor?.survey(data, folders, unpacker.hasDecrypted);
    if (start > 0) context.tellManner?.({ unkept: "the self-extractor's program" });
    if (missing < 0) context.tellManner?.({ unkept: `${-missing} bytes after the end of the archive` });
    context.tellManner?.({ encryption: unpacker.encryptionOf(folders) });
    await unpacker.workAhead(folders);
    for (const file of files) {
      const entry = entryOf(file, context);
      const { content, attributes = 0 } = file;
      const read = (): Chunks => (content ? unpacker.read(content.folder, content.span, entry.path) : []);
      const size = content?.span.size ?? 0;
      const mayBeWindowsLink = attributes & REPARSE_POINT && size > 0 && size <= LARGEST_REPARSE_POINT;
      const original = editor && { details: { content, read }, chunks: () => [] };
      if (file.isDeletion) context.warn("deletion-skipped", "skipped a mark that deletes this path", entry.path);
      else if (entry.type === "symlink" || mayBeWindowsLink) {
        const link = await readLink(entry, size, read, context);
        // A Windows link is written as one of Unix, so its content does not stay.
        yield link.entry.type === entry.type ? { ...link, original } : link;
      } else
        yield entry.type === "file"
          ? { entry, content: read, solid: solidBlockOf(file), original }
          : { entry, original };
    }
    await editor?.finish();
  } finally {
    await unpacker.close();
  }
}

function entryOf(file: FileRecord, context: ReadContext): Entry {
  const { name, attributes, content, mtime, atime, birthtime } = file;
  const mode = unixModeIn(attributes ?? 0);
  // Where a name came from Windows, a backslash can only be a separator.
  const path = (mode === undefined ? name?.replaceAll("\\", "/") : name) || defaultName(context);
  const entry: Entry = { path, type: typeOf(file, mode) };
  if (entry.type === "file") {
    entry.size = content?.span.size ?? 0;
    if (content?.span.crc !== undefined) entry.crc32 = content.span.crc;
    if (content?.folder.contents.length === 1) entry.compressedSize = packedSizeOf(content.folder);
  }
  if (mode !== undefined) entry.mode = mode & 0o7777;
  if (mtime) entry.mtime = mtime;
  if (atime) entry.atime = atime;
  if (birthtime) entry.birthtime = birthtime;
  if (attributes !== undefined) entry.dosAttributes = attributes & WINDOWS_BITS;
  return entry;
}

/** Stored bytes can be reached anywhere, so they make none. */
function solidBlockOf({ content }: FileRecord): Folder | undefined {
  const folder = content?.folder;
  return folder && folder.contents.length > 1 && folder.coders.some(({ method }) => method !== COPY)
    ? folder
    : undefined;
}

function packedSizeOf({ coders }: Folder): number {
  return coders.flatMap(({ inputs }) => inputs).reduce((total, one) => total + ("method" in one ? 0 : one.size), 0);
}

/** What was packed from a pipe or a device has that mode, but it also has content, and so it is a file. */
function typeOf({ content, isDirectory, attributes = 0 }: FileRecord, mode = 0): EntryType {
  const stated = typeOfMode(mode);
  if (stated === "symlink") return stated;
  if (content?.span.size) return "file";
  if (isDirectory) return stated === "file" ? "file" : "directory";
  return stated ?? (attributes & DIRECTORY ? "directory" : "file");
}

/** What was packed from a pipe has no name, and 7-Zip then uses the archive's. */
function defaultName({ name = "" }: ReadContext): string {
  const stem = name.replace(/\.7z$/i, "");
  return stem === name || /^\.{0,2}$/.test(stem) ? "data" : stem;
}

/** A link's target is its content. Windows also marks some plain files as reparse points, and those stay files. */
async function readLink(entry: Entry, size: number, read: () => Chunks, context: ReadContext): Promise<Item> {
  try {
    checkLimit(context.limits, "nameLength", size);
    const bytes = await collect(read());
    const linkTarget = entry.type === "symlink" ? context.decodeName(bytes) : targetOfReparsePoint(bytes);
    if (linkTarget === undefined) return { entry, content: () => [bytes] };
    return {
      entry: { ...entry, type: "symlink", size: undefined, crc32: undefined, compressedSize: undefined, linkTarget },
    };
  } catch (error) {
    if (error instanceof ArchiveError) return { entry, error };
    throw error;
  }
}
