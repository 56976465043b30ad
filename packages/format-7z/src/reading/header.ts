import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError, checkLimit, type Limits, type Source } from "@raft-archive/core";
import { collect } from "@raft-archive/core/contract";
import { checksumMismatch } from "@raft-archive/kit";
import type { StartHeader } from "../start-header.ts";
import * as tag from "../tags.ts";
import { type FileRecord, readFiles } from "./files.ts";
import { type Folder, readFolders } from "./folders.ts";
import { badHeader, HeaderCursor } from "./header-cursor.ts";
import type { Unpacker } from "./unpacker.ts";

/** Reads the header at the archive's end. It is usually compressed, and then a small header says how. */
export async function readHeader(
  data: Source,
  { offset, size, crc }: StartHeader,
  unpacker: Unpacker,
  limits: Limits,
): Promise<{ files: Iterable<FileRecord>; folders: Folder[] }> {
  checkLimit(limits, "decoderMemory", size);
  const bytes = await data.readAt(offset, size);
  if (crc32(bytes) !== crc) throw checksumMismatch("the header");
  if (size === 0) return { files: [], folders: [] };
  let cursor = new HeaderCursor(bytes);
  if (cursor.accept(tag.ENCODED_HEADER)) {
    cursor = new HeaderCursor(await decodeHeader(readFolders(cursor, data.size, limits), data.size, unpacker, limits));
  }
  cursor.expect(tag.HEADER);
  if (cursor.accept(tag.ARCHIVE_PROPERTIES)) for (const _ of cursor.properties());
  if (cursor.accept(tag.ADDITIONAL_STREAMS)) readFolders(cursor, data.size, limits);
  const folders = cursor.accept(tag.MAIN_STREAMS) ? readFolders(cursor, data.size, limits) : [];
  const files = readFiles(cursor, folders, limits);
  cursor.expect(tag.END);
  return { files, folders };
}

async function decodeHeader(
  folders: Folder[],
  dataSize: number,
  unpacker: Unpacker,
  limits: Limits,
): Promise<Uint8Array> {
  if (folders.length !== 1 || folders[0].contents.length !== 1) throw badHeader("it is not packed as one stream");
  const [span] = folders[0].contents;
  // The header is held whole. It describes every entry, so it may be large, but only in a large archive.
  checkLimit(limits, "decoderMemory", span.size);
  if (span.size > limits.metadataSize) checkLimit(limits, "expansion", span.size / dataSize);
  try {
    return await collect(unpacker.read(folders[0], span));
  } catch (error) {
    if (error instanceof ArchiveError) error.message += " (in the archive's header)";
    throw error;
  }
}
