import { concat } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { HAS_PROPERTIES } from "../layout.ts";
import type { Coder } from "../reading/folders.ts";
import * as tag from "../tags.ts";

export type WrittenCoder = Pick<Coder, "method" | "properties" | "size">;

export interface WrittenFolder {
  /** A chain, in the order of decoding. */
  coders: WrittenCoder[];
  offset: number;
  packedSize: number;
}

export interface WrittenFile {
  /** As `encodeName` gives it. */
  name: Uint8Array;
  isDirectory: boolean;
  size: number;
  crc: number;
  attributes: number;
  mtime?: bigint;
  atime?: bigint;
  birthtime?: bigint;
}

/** A number is one byte. */
type Part = number | Uint8Array;

const INLINE = 0;
const ALL_PRESENT = 1;

/** `folder` holds the contents of all files that are not empty, in their order. */
export function encodeHeader(files: WrittenFile[], folder: WrittenFolder | undefined): Uint8Array {
  const contents = files.filter(({ size }) => size > 0);
  const streams = folder ? join(tag.MAIN_STREAMS, encodeFolder(folder), encodeContents(contents), tag.END) : join();
  return join(tag.HEADER, streams, files.length > 0 ? encodeFiles(files) : join(), tag.END);
}

/** The small header that points to the compressed one. */
export function encodeHeaderLocation(folder: WrittenFolder, crc: number): Uint8Array {
  return join(tag.ENCODED_HEADER, encodeFolder(folder, join(tag.CRCS, ALL_PRESENT, uint32s([crc]))), tag.END);
}

function encodeFolder({ coders, offset, packedSize }: WrittenFolder, crcs = join()): Uint8Array {
  const [streamCount, folderCount] = [1, 1];
  // Each input but the first is the output of the coder before.
  const bonds = coders.slice(1).map((_, index) => join(index + 1, index));
  return join(
    join(tag.PACK_INFO, number(offset), streamCount, tag.SIZES, number(packedSize), tag.END),
    join(tag.UNPACK_INFO, tag.FOLDERS, folderCount, INLINE, coders.length, ...coders.map(encodeCoder), ...bonds),
    join(tag.CODER_SIZES, ...coders.map(({ size }) => number(size)), crcs, tag.END),
  );
}

function encodeCoder({ method, properties }: WrittenCoder): Uint8Array {
  const id = Uint8Array.from(method.match(/../g) ?? [], (digits) => Number.parseInt(digits, 16));
  if (properties.length === 0) return join(id.length, id);
  return join(HAS_PROPERTIES | id.length, id, number(properties.length), properties);
}

function encodeContents(contents: WrittenFile[]): Uint8Array {
  const sizes = contents.slice(0, -1).map(({ size }) => number(size));
  return join(
    join(tag.SUBSTREAMS, tag.SUBSTREAM_COUNTS, number(contents.length)),
    sizes.length > 0 ? join(tag.SIZES, concat(sizes)) : join(),
    join(tag.CRCS, ALL_PRESENT, uint32s(contents.map(({ crc }) => crc)), tag.END),
  );
}

function encodeFiles(files: WrittenFile[]): Uint8Array {
  const streamless = files.filter(({ size }) => size === 0);
  const columns = [
    flagColumn(tag.NO_STREAM, files, ({ size }) => size === 0),
    flagColumn(tag.EMPTY_FILE, streamless, ({ isDirectory }) => !isDirectory),
    column(tag.NAMES, join(INLINE, concat(files.map(({ name }) => name)))),
    timeColumn(tag.BIRTHTIMES, files, "birthtime"),
    timeColumn(tag.ATIMES, files, "atime"),
    timeColumn(tag.MTIMES, files, "mtime"),
    column(tag.ATTRIBUTES, join(ALL_PRESENT, INLINE, uint32s(files.map(({ attributes }) => attributes)))),
  ];
  return join(tag.FILES, number(files.length), ...columns, tag.END);
}

function column(columnTag: number, value: Uint8Array): Uint8Array {
  return join(columnTag, number(value.length), value);
}

function flagColumn(columnTag: number, files: WrittenFile[], isSet: (file: WrittenFile) => boolean): Uint8Array {
  return files.some(isSet) ? column(columnTag, flags(files.map(isSet))) : join();
}

function timeColumn(columnTag: number, files: WrittenFile[], field: "mtime" | "atime" | "birthtime"): Uint8Array {
  const times = files.flatMap((file) => file[field] ?? []);
  if (times.length === 0) return join();
  const values = new Uint8Array(times.length * 8);
  const view = viewOf(values);
  for (const [i, time] of times.entries()) view.setBigUint64(i * 8, time, true);
  const presence =
    times.length === files.length ? ALL_PRESENT : join(0, flags(files.map((file) => file[field] !== undefined)));
  return column(columnTag, join(presence, INLINE, values));
}

function flags(values: boolean[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / 8));
  for (const [i, isSet] of values.entries()) bytes[i >>> 3] |= isSet ? 0x80 >> (i & 7) : 0;
  return bytes;
}

function uint32s(values: number[]): Uint8Array {
  const bytes = new Uint8Array(values.length * 4);
  const view = viewOf(bytes);
  for (const [i, value] of values.entries()) view.setUint32(i * 4, value, true);
  return bytes;
}

/** The inverse of `HeaderCursor.number`. */
function number(value: number): Uint8Array {
  let length = 0;
  while (value >= 128 ** (length + 1)) length++;
  const bytes = new Uint8Array(1 + length);
  bytes[0] = (0xff00 >> length) | (value / 256 ** length);
  for (let i = 0; i < length; i++) bytes[1 + i] = Math.floor(value / 256 ** i) % 256;
  return bytes;
}

function join(...parts: Part[]): Uint8Array {
  return concat(parts.map((part) => (typeof part === "number" ? Uint8Array.of(part) : part)));
}
