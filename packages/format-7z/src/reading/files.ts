import { checkLimit, type Limits, type Timestamp } from "@raft-archive/core";
import { fromFileTime } from "@raft-archive/kit";
import { decodeNames } from "../names.ts";
import * as tag from "../tags.ts";
import type { Folder, Span } from "./folders.ts";
import { badHeader, type HeaderCursor } from "./header-cursor.ts";

/** What the header says of one file. */
export interface FileRecord {
  name?: string;
  attributes?: number;
  mtime?: Timestamp;
  atime?: Timestamp;
  birthtime?: Timestamp;
  /** Absent for a directory and for most empty files. */
  content?: { folder: Folder; span: Span };
  isDirectory: boolean;
  /** An update archive marks the files that are gone since the archive that it builds on. */
  isDeletion: boolean;
}

type Columns = Map<number, HeaderCursor>;

/** The file table is stored a column at a time. Its rows are put together as they are asked for. */
export function readFiles(cursor: HeaderCursor, folders: Folder[], limits: Limits): Iterable<FileRecord> {
  const columns: Columns = new Map();
  let count = 0;
  if (cursor.accept(tag.FILES)) {
    count = cursor.number();
    checkLimit(limits, "entries", count);
    for (const [found, column] of cursor.properties()) {
      if (found <= tag.ATTRIBUTES) columns.set(found, column);
    }
  }
  const contents = folders.flatMap((folder) => folder.contents.map((span) => ({ folder, span })));
  return readRows(columns, count, contents);
}

function* readRows(columns: Columns, count: number, contents: FileRecord["content"][]): Generator<FileRecord> {
  const lacksStream = columns.get(tag.NO_STREAM)?.flags(count) ?? [];
  const streamless = lacksStream.reduce((total, lacks) => total + Number(lacks), 0);
  if (contents.length !== count - streamless) throw badHeader("it has another number of contents than of files");
  // These two columns have a row only for each file without a stream.
  const isEmptyFile = columns.get(tag.EMPTY_FILE)?.flags(streamless) ?? [];
  const isDeletion = columns.get(tag.DELETION)?.flags(streamless) ?? [];

  const names = readNames(columns.get(tag.NAMES), count);
  const attributes = readValues(columns.get(tag.ATTRIBUTES), count, (column) => column.uint32());
  const [mtimes, atimes, birthtimes] = [tag.MTIMES, tag.ATIMES, tag.BIRTHTIMES].map((times) =>
    readValues(columns.get(times), count, (column) => fromFileTime(column.uint64())),
  );
  for (let i = 0, streamlessSoFar = 0; i < count; i++) {
    const row = lacksStream[i] ? streamlessSoFar++ : undefined;
    yield {
      name: names[i],
      attributes: attributes.next().value,
      mtime: mtimes.next().value,
      atime: atimes.next().value,
      birthtime: birthtimes.next().value,
      content: row === undefined ? contents[i - streamlessSoFar] : undefined,
      isDirectory: row !== undefined && !isEmptyFile[row],
      isDeletion: row !== undefined && isDeletion[row] === true,
    };
  }
}

function readNames(column: HeaderCursor | undefined, count: number): string[] {
  if (!column) return [];
  column.expectInline();
  const names = decodeNames(column.bytes(column.left), count);
  if (names.length !== count) throw badHeader("it has another number of names than of files");
  return names;
}

function* readValues<Value>(
  column: HeaderCursor | undefined,
  count: number,
  readValue: (column: HeaderCursor) => Value,
): Generator<Value | undefined, undefined> {
  if (!column) return;
  const presence = column.presence(count);
  column.expectInline();
  for (const has of presence) yield has ? readValue(column) : undefined;
}
