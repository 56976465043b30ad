// yauzl parses each header from bytes that our source has buffered, and so answers at once.
import { NO_BYTES } from "@raft-archive/core/contract";
import yauzl from "yauzl";
import { LENGTH } from "../layout.ts";
import { type Header, parseCentralHeader, parseLocalHeader } from "./header.ts";

/** What yauzl has but does not declare. Its version is pinned, and tests cover each member. */
interface Internals {
  ZipFile: new (
    reader: yauzl.RandomAccessReader,
    directoryOffset: number,
    fileSize: number,
    entryCount: number,
    comment: string,
    autoClose: boolean,
    lazyEntries: boolean,
    decodeStrings: boolean,
    validateEntrySizes: boolean,
  ) => Pick<yauzl.ZipFile, "readEntry" | "readLocalFileHeader"> &
    Pick<NodeJS.EventEmitter, "on"> & { readEntryCursor: number; emittedError: boolean };
}

class RecordReader extends yauzl.RandomAccessReader {
  record: Uint8Array = NO_BYTES;

  override read(target: Buffer, at: number, length: number, position: number, done: (error: null) => void): void {
    target.set(this.record.subarray(position, position + length), at);
    done(null);
  }
}

const reader = new RecordReader();
// Its own entry points would look for the end record, and refuse leading bytes, trailing bytes and volumes.
const zip = new (yauzl as unknown as Internals).ZipFile(reader, 0, Infinity, Infinity, "", false, true, false, false);
// The reference that those entry points take, without which yauzl closes the reader after each local header.
(reader as unknown as { ref(): void }).ref();

let parsed: yauzl.Entry | undefined;
zip.on("entry", (entry: yauzl.Entry) => {
  parsed = entry;
});
zip.on("error", () => {
  zip.emittedError = false;
});

function parseWithYauzl(record: Uint8Array): yauzl.Entry | undefined {
  parsed = undefined;
  // It would put off a header with no name to a later turn.
  if (record.length === LENGTH.central) return undefined;
  reader.record = record;
  zip.readEntryCursor = 0;
  zip.readEntry();
  reader.record = NO_BYTES;
  return parsed;
}

export function readCentralHeader(record: Uint8Array): Header {
  const entry = parseWithYauzl(record);
  // It gives up on a whole archive for one entry with padding among its fields, or with strong encryption.
  if (!entry) return parseCentralHeader(record);
  return {
    host: entry.versionMadeBy >> 8,
    version: entry.versionMadeBy & 0xff,
    internalAttributes: entry.internalFileAttributes,
    flags: entry.generalPurposeBitFlag,
    method: entry.compressionMethod,
    dosTime: entry.lastModFileTime,
    dosDate: entry.lastModFileDate,
    crc: entry.crc32,
    size: entry.uncompressedSize,
    compressedSize: entry.compressedSize,
    sizeIsOpen: false,
    attributes: entry.externalFileAttributes,
    name: entry.fileNameRaw,
    fields: entry.extraFields,
    comment: entry.fileCommentRaw,
  };
}

const AT_START = { relativeOffsetOfLocalHeader: 0, compressedSize: 0 } as yauzl.Entry;

export function readLocalName(record: Uint8Array): Uint8Array {
  let name: Uint8Array | undefined;
  reader.record = record;
  zip.readLocalFileHeader(AT_START, (_error, header) => {
    name = header?.fileName;
  });
  reader.record = NO_BYTES;
  return name ?? parseLocalHeader(record).name;
}
