import {
  type Chunks,
  decodeText,
  type Entry,
  hasMagic,
  type Item,
  type ReadContext,
  type Source,
} from "@raft-archive/core";
import { copyError, fromDosTime, warnOfRawBytes } from "@raft-archive/kit";
import type { FileRecord } from "./cabinet.ts";
import { FolderOutput } from "./folder-output.ts";
import { findArchive } from "./self-extractor.ts";
import { type Folder, readSet } from "./set.ts";

// A file's attributes: those of DOS, and two of the format's own.
const READ_ONLY = 0x01;
const DOS_ATTRIBUTES = 0x27;
const EXECUTABLE = 0x40;
const NAME_IS_UTF8 = 0x80;

/** Files that share bytes, as installers store a file that has several names. Mostly it is one file alone. */
interface Cluster {
  start: number;
  end: number;
  files: FileRecord[];
}

export async function* readCab(input: Source, context: ReadContext): AsyncGenerator<Item> {
  const start = hasMagic(await input.peek(4), "MSCF") ? 0 : ((await findArchive(input)) ?? 0);
  const source = await context.seekable(input);
  const { folders, failure } = await readSet(source.slice(source.position + start), context);
  for (const folder of folders) yield* readFolder(folder, context);
  if (failure) throw failure;
}

async function* readFolder(folder: Folder, context: ReadContext): AsyncGenerator<Item> {
  const output = new FolderOutput(folder, context);
  for (const { start, end, files } of clustersOf(folder.files)) {
    const read = (): Chunks => output.read(start, end);
    if (files.length === 1) {
      yield { entry: entryOf(files[0], context), content: read, solid: folder };
      continue;
    }
    const spool = context.createSpool();
    let shared: Promise<Source> | undefined;
    for (const file of files) {
      async function* content(): AsyncGenerator<Uint8Array> {
        shared ??= spool.toSource(read());
        const source = await shared.catch((error) => Promise.reject(copyError(error)));
        yield* source.slice(file.offset - start, file.size).chunks();
      }
      yield { entry: entryOf(file, context), content, solid: folder };
    }
    spool.release();
  }
}

/** In the order of their data, whatever that of the table, so that the folder is decoded once. */
function* clustersOf(files: FileRecord[]): Generator<Cluster> {
  let cluster: Cluster | undefined;
  for (const file of files.toSorted((a, b) => a.offset - b.offset)) {
    const end = file.offset + file.size;
    if (cluster && file.offset < cluster.end) {
      cluster.end = Math.max(cluster.end, end);
      cluster.files.push(file);
    } else {
      if (cluster) yield cluster;
      cluster = { start: file.offset, end, files: [file] };
    }
  }
  if (cluster) yield cluster;
}

function entryOf({ name, size, dosDate, dosTime, attributes }: FileRecord, context: ReadContext): Entry {
  const text = attributes & NAME_IS_UTF8 ? decodeText(name) : context.decodeName(name);
  warnOfRawBytes(context, text);
  const entry: Entry = {
    // Only after decoding: in Shift_JIS, a backslash's byte can be half of a character.
    path: text.replaceAll("\\", "/"),
    type: "file",
    size,
    dosAttributes: attributes & DOS_ATTRIBUTES,
  };
  if (dosDate !== 0) entry.mtime = fromDosTime(dosDate, dosTime);
  if (attributes & EXECUTABLE) entry.mode = attributes & READ_ONLY ? 0o555 : 0o755;
  return entry;
}
