// An index that is kept beside its archive. The archive's own filter compresses it. docs/index-format.md gives the layout.
import { concat, hasMagic, NO_BYTES } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import { encodeText } from "../base/text.ts";
import type { Format } from "../plugin/plugin.ts";
import type { Source } from "../stream/source.ts";
import { ColumnReader, ColumnWriter } from "./columns.ts";

const SIGNATURE = "RAFTIDX file\n";
const VERSION = 1;
/** It holds the filter's last checksum. */
const ENDING_SIZE = 256;

export interface SavedIndex {
  /** The filter's own account of its blocks. Empty if the archive has one inside. */
  checkpoints: Uint8Array;
  /** Empty if the entries are not known. */
  table: Uint8Array;
}

const endingOf = async (archive: Source): Promise<Uint8Array> =>
  archive.readAt(Math.max(archive.size - ENDING_SIZE, 0), Math.min(archive.size, ENDING_SIZE));

export async function encodeIndexFile({ checkpoints, table }: SavedIndex, archive: Source): Promise<Uint8Array> {
  const parts = [await endingOf(archive), checkpoints, table];
  const numbers = new ColumnWriter();
  for (const number of [VERSION, archive.size, ...parts.map(({ length }) => length)]) numbers.number(number);
  return concat([encodeText(SIGNATURE), numbers.bytes, ...parts]);
}

export async function decodeIndexFile(bytes: Uint8Array, archive: Source): Promise<SavedIndex> {
  const hint = "Make it anew with `raft index` (saveIndex).";
  if (!hasMagic(bytes, SIGNATURE)) throw new ArchiveError("unrecognised", "the index file is not an index", { hint });
  const reader = new ColumnReader(bytes.subarray(SIGNATURE.length));
  if (reader.number() !== VERSION)
    throw new ArchiveError("unsupported", "the index file is of a later version", { hint });
  const [size, ...lengths] = Array.from({ length: 4 }, () => reader.number());
  const [ending, checkpoints, table] = lengths.map((length) => reader.take(length));
  if (size === archive.size && String(await endingOf(archive)) === String(ending)) return { checkpoints, table };
  throw new ArchiveError("usage", "the index file was made for another archive", { hint });
}

export function cannotEnter(): ArchiveError {
  return new ArchiveError("unsupported", "this input cannot be entered by an index file", {
    hint: "One serves a gzip file, an xz file of several blocks or a seekable zstd file, read from a place that can seek.",
  });
}

/** It passes through the reader and the writer as a format with no entries. `make` gives its bytes. */
export function indexFileFormat(make?: () => Promise<Uint8Array>): Format {
  return {
    name: "index",
    description: "An index file",
    extensions: [],
    loadReader: async () => async function* () {},
    loadWriter: async () => (sink) => ({
      add: async () => {},
      finish: async () => sink.write((await make?.()) ?? NO_BYTES),
    }),
  };
}
