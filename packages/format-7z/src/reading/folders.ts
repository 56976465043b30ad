import { toHex } from "@raft-archive/codecs/ciphers/crypto";
import { ArchiveError, checkLimit, type Limits } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { HAS_PROPERTIES, HAS_SEVERAL_STREAMS } from "../layout.ts";
import * as tag from "../tags.ts";
import { badHeader, type HeaderCursor } from "./header-cursor.ts";

/** A run of bytes: in the archive if it is packed, or else in a folder's output. */
export interface Span {
  offset: number;
  size: number;
  crc?: number;
}

/** One step of decoding. */
export interface Coder {
  /** In hexadecimal. */
  method: string;
  properties: Uint8Array;
  inputs: (Coder | Span)[];
  /** Of the output. */
  size: number;
}

/** 7z's name for a solid block: a tree of coders, whose output is the contents of some files in a row. */
export interface Folder {
  /** Its place among the archive's folders. */
  index: number;
  coders: Coder[];
  root: Coder;
  crc?: number;
  contents: Span[];
}

// A coder's first byte.
const METHOD_LENGTH = 0x0f;
const RESERVED = 0xc0;

const MOST_STREAMS = 64;

/** Reads what the format calls streams info. The packed streams must lie within the first `dataSize` bytes. */
export function readFolders(cursor: HeaderCursor, dataSize: number, limits: Limits): Folder[] {
  const packed = cursor.accept(tag.PACK_INFO) ? readPackedSpans(cursor, dataSize, limits) : [];
  const folders = cursor.accept(tag.UNPACK_INFO) ? readCoderTrees(cursor, packed.values(), limits) : [];
  if (cursor.accept(tag.SUBSTREAMS)) divideOutputs(cursor, folders, limits);
  cursor.expect(tag.END);
  return folders;
}

function readPackedSpans(cursor: HeaderCursor, dataSize: number, limits: Limits): Span[] {
  let end = cursor.number();
  const length = cursor.count();
  checkLimit(limits, "entries", length / 4);
  cursor.expect(tag.SIZES);
  const spans = Array.from({ length }, (): Span => {
    const size = cursor.number();
    end += size;
    return { offset: end - size, size };
  });
  if (end > dataSize) throw badHeader("it places data past the end of the archive");
  for (const [i, crc] of cursor.crcs(length).entries()) spans[i].crc = crc;
  cursor.expect(tag.END);
  return spans;
}

function readCoderTrees(cursor: HeaderCursor, packed: Iterator<Span>, limits: Limits): Folder[] {
  cursor.expect(tag.FOLDERS);
  const length = cursor.count();
  checkLimit(limits, "entries", length);
  cursor.expectInline();
  const folders = Array.from({ length }, (_, index) => readCoderTree(cursor, packed, index));
  cursor.expect(tag.CODER_SIZES);
  for (const { coders } of folders) {
    for (const coder of coders) coder.size = cursor.number();
  }
  const crcs = cursor.crcs(length);
  for (const [i, folder] of folders.entries()) {
    folder.crc = crcs[i];
    folder.contents = [{ offset: 0, size: folder.root.size, crc: folder.crc }];
  }
  cursor.expect(tag.END);
  return folders;
}

/** Inputs are numbered across all coders. Each is joined to one coder's output, or to the next packed stream. */
function readCoderTree(cursor: HeaderCursor, packed: Iterator<Span>, index: number): Folder {
  const described = Array.from({ length: streamCount(cursor) }, () => readCoder(cursor));
  const coders = described.map(({ coder }) => coder);
  const inputCount = described.reduce((total, coder) => total + coder.inputCount, 0);
  const inputs = new Array<Coder | Span | undefined>(inputCount).fill(undefined);
  const join = (at: number, origin: Coder | Span | undefined): void => {
    if (!origin || at >= inputCount || inputs[at] || inputs.includes(origin)) throw tangled();
    inputs[at] = origin;
  };
  for (let i = 1; i < coders.length; i++) join(cursor.number(), coders[cursor.number()]);
  const packedCount = inputCount - (coders.length - 1);
  for (let i = 0; i < packedCount; i++) {
    join(packedCount === 1 ? inputs.indexOf(undefined) : cursor.number(), packed.next().value);
  }
  const [root] = coders.filter((coder) => !inputs.includes(coder));
  for (const { coder, inputCount } of described) coder.inputs = inputs.splice(0, inputCount) as Coder["inputs"];
  // No output is used twice and the root's not at all, so a loop shows as coders that the root does not reach.
  if (countCoders(root) !== coders.length) throw tangled();
  return { index, coders, root, contents: [] };
}

function readCoder(cursor: HeaderCursor): { coder: Coder; inputCount: number } {
  const flags = cursor.uint8();
  const method = toHex(cursor.bytes(flags & METHOD_LENGTH)).replace(/^(00)+/, "");
  const [inputCount, outputCount] = flags & HAS_SEVERAL_STREAMS ? [streamCount(cursor), cursor.number()] : [1, 1];
  if (flags & RESERVED || outputCount !== 1) {
    throw new ArchiveError("unsupported", "a coder with alternative methods or several outputs is not supported");
  }
  const properties = flags & HAS_PROPERTIES ? cursor.bytes(cursor.number()) : NO_BYTES;
  return { coder: { method: method || "00", properties, inputs: [], size: 0 }, inputCount };
}

function streamCount(cursor: HeaderCursor): number {
  const count = cursor.number();
  if (count === 0 || count > MOST_STREAMS) throw tangled();
  return count;
}

function countCoders(input: Coder | Span): number {
  return "method" in input ? input.inputs.reduce((total, next) => total + countCoders(next), 1) : 0;
}

function tangled(): ArchiveError {
  return badHeader("the coders of a block do not fit together");
}

/** A folder's last size is implied, and so is the checksum of a content that fills its folder. */
function divideOutputs(cursor: HeaderCursor, folders: Folder[], limits: Limits): void {
  const hasCounts = cursor.accept(tag.SUBSTREAM_COUNTS);
  const counts = folders.map(() => (hasCounts ? cursor.number() : 1));
  const total = counts.reduce((sum, count) => sum + count, 0);
  checkLimit(limits, "entries", total);
  const hasSizes = cursor.accept(tag.SIZES);
  for (const [i, folder] of folders.entries()) {
    if (counts[i] === 1) continue;
    if (counts[i] > 1 && !hasSizes) throw badHeader("the sizes of the files in a block are missing");
    folder.contents = [];
    for (let left = counts[i], offset = 0; left > 0; left--) {
      const size = left > 1 ? cursor.number() : folder.root.size - offset;
      if (size < 0) throw badHeader("the files in a block are larger than the block");
      folder.contents.push({ offset, size, crc: undefined });
      offset += size;
    }
  }
  const unchecked = folders.flatMap(({ contents }) => contents).filter(({ crc }) => crc === undefined);
  for (const [i, crc] of cursor.crcs(unchecked.length).entries()) unchecked[i].crc = crc;
  cursor.expect(tag.END);
}
