// yazl encodes every record. Its streams and its queue are not used: README.md lists the cases where they fail.
import { concat } from "@raft-archive/core/contract";
import yazl from "yazl";
import { FULL_32 } from "../../layout.ts";
import type { RecordEncoder, RecordValues } from "./values.ts";

/** yazl's own record of an entry, which it does not declare. Its version is pinned, and tests cover each member. */
interface YazlEntry {
  utf8FileName: Uint8Array;
  fileComment: Uint8Array;
  lastModFileTime: number;
  lastModFileDate: number;
  externalFileAttributes: number;
  crcAndFileSizeKnown: boolean;
  crc32: number;
  compressedSize: number;
  uncompressedSize: number;
  relativeOffsetOfLocalHeader?: number;
  forceZip64Format: boolean;
  getLocalFileHeader(): Buffer;
  getDataDescriptor(): Buffer;
  getCentralDirectoryRecord(): Buffer;
}

interface YazlFile {
  entries: object[];
  outputStream: { write(bytes: Uint8Array): void; end(): void };
  outputStreamCursor: number;
  addEmptyDirectory(path: string, options: { forceDosTimestamp: boolean }): void;
  end(options: { comment: Buffer }): void;
}

const YAZL_ENTRY_DONE = 3;

function createFile(output: Uint8Array[] = []): YazlFile {
  const file = new yazl.ZipFile() as unknown as YazlFile;
  file.outputStream = { write: (bytes) => bytes.length > 0 && output.push(bytes), end: () => {} };
  return file;
}

const template = createFile();
// Its own UTC field is missing from local headers and stops at 2038.
template.addEmptyDirectory("template", { forceDosTimestamp: true });
const entry = template.entries[0] as YazlEntry;

/** One of yazl's entries serves for all, and is filled in each time. */
function entryOf(values: RecordValues, offset?: number, wide = false): YazlEntry {
  entry.utf8FileName = values.name;
  entry.fileComment = values.comment;
  entry.lastModFileTime = values.dosTime;
  entry.lastModFileDate = values.dosDate;
  entry.externalFileAttributes = values.attributes;
  entry.crcAndFileSizeKnown = !values.hasDescriptor;
  entry.crc32 = values.crc;
  entry.compressedSize = values.compressedSize;
  entry.uncompressedSize = values.size;
  entry.relativeOffsetOfLocalHeader = offset;
  entry.forceZip64Format = wide;
  return entry;
}

export const records: RecordEncoder = {
  localHeader(values) {
    const filled = entryOf(values);
    filled.compressedSize = Math.min(values.compressedSize, FULL_32);
    filled.uncompressedSize = Math.min(values.size, FULL_32);
    return filled.getLocalFileHeader();
  },
  descriptor: (values, wide) => entryOf(values, undefined, wide).getDataDescriptor(),
  centralHeader: (values) => entryOf(values, values.offset).getCentralDirectoryRecord(),
  endRecords({ count, directoryStart, directoryEnd, comment }) {
    const output: Uint8Array[] = [];
    const file = createFile(output);
    // The directory is already written, so each entry only tells yazl where it ended.
    const getCentralDirectoryRecord = (): Uint8Array[] => {
      file.outputStreamCursor = directoryEnd;
      return [];
    };
    file.entries = new Array(count).fill({ state: YAZL_ENTRY_DONE, getCentralDirectoryRecord });
    file.outputStreamCursor = directoryStart;
    file.end({ comment: Buffer.from(comment) });
    return concat(output);
  },
};
