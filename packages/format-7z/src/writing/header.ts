import { concat } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { HAS_PROPERTIES, HAS_SEVERAL_STREAMS } from "../layout.ts";
import type { Coder, Span } from "../reading/folders.ts";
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

/** A folder of any shape, and the files that it holds. */
export interface Block {
  coders: Coder[];
  files: WrittenFile[];
}

/** A chain as the tree that it is. */
export function codersOf({ coders, offset, packedSize }: WrittenFolder): Coder[] {
  const tree: Coder[] = [];
  for (const coder of coders) tree.push({ ...coder, inputs: [tree.at(-1) ?? { offset, size: packedSize }] });
  return tree;
}

const isSpan = (input: Coder | Span): input is Span => !("method" in input);

/** In the order in which they lie. */
export function packedSpansOf(coders: Coder[]): Span[] {
  const spans = coders.flatMap(({ inputs }) => inputs.filter(isSpan));
  return spans.sort((a, b) => a.offset - b.offset || a.size - b.size);
}

/** `blocks` lie in a row, and hold the contents of all files that are not empty, in their order. */
export function encodeHeader(files: WrittenFile[], blocks: Block[]): Uint8Array {
  const folders = blocks.map(({ coders }) => coders);
  const streams =
    blocks.length > 0 ? join(tag.MAIN_STREAMS, encodeFolders(0, folders), encodeContents(blocks), tag.END) : join();
  return join(tag.HEADER, streams, files.length > 0 ? encodeFiles(files) : join(), tag.END);
}

/** The small header that points to the compressed one. */
export function encodeHeaderLocation(folder: WrittenFolder, crc: number): Uint8Array {
  const crcs = join(tag.CRCS, ALL_PRESENT, uint32s([crc]));
  return join(tag.ENCODED_HEADER, encodeFolders(folder.offset, [codersOf(folder)], crcs), tag.END);
}

function encodeFolders(offset: number, folders: Coder[][], crcs = join()): Uint8Array {
  const spans = folders.flatMap(packedSpansOf);
  return join(
    join(tag.PACK_INFO, number(offset), number(spans.length), tag.SIZES, sizesOf(spans), tag.END),
    join(tag.UNPACK_INFO, tag.FOLDERS, number(folders.length), INLINE, concat(folders.map(encodeTree))),
    join(tag.CODER_SIZES, sizesOf(folders.flat()), crcs, tag.END),
  );
}

/** Inputs are numbered across all coders. Each is bound to a coder's output, or is one of the packed streams. */
function encodeTree(coders: Coder[]): Uint8Array {
  const inputs = coders.flatMap((coder) => coder.inputs);
  const bonds = inputs.flatMap((input, index) => (isSpan(input) ? [] : [index, coders.indexOf(input)]));
  const packed = packedSpansOf(coders).map((span) => inputs.indexOf(span));
  const places = packed.length > 1 ? [...bonds, ...packed] : bonds;
  return join(coders.length, ...coders.map(encodeCoder), ...places.map(number));
}

function encodeCoder({ method, properties, inputs }: Coder): Uint8Array {
  const id = Uint8Array.from(method.match(/../g) ?? [], (digits) => Number.parseInt(digits, 16));
  const [hasSeveral, hasProperties] = [inputs.length > 1, properties.length > 0];
  const OUTPUTS = 1;
  return join(
    id.length | (hasSeveral ? HAS_SEVERAL_STREAMS : 0) | (hasProperties ? HAS_PROPERTIES : 0),
    id,
    hasSeveral ? join(inputs.length, OUTPUTS) : join(),
    hasProperties ? join(number(properties.length), properties) : join(),
  );
}

function encodeContents(blocks: Block[]): Uint8Array {
  const sizes = sizesOf(blocks.flatMap(({ files }) => files.slice(0, -1)));
  const crcs = blocks.flatMap(({ files }) => files.map(({ crc }) => crc));
  return join(
    join(tag.SUBSTREAMS, tag.SUBSTREAM_COUNTS, concat(blocks.map(({ files }) => number(files.length)))),
    sizes.length > 0 ? join(tag.SIZES, sizes) : join(),
    join(tag.CRCS, ALL_PRESENT, uint32s(crcs), tag.END),
  );
}

function sizesOf(parts: { size: number }[]): Uint8Array {
  return concat(parts.map(({ size }) => number(size)));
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
