import { ArchiveError } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import { MAGIC, type Variant } from "./variant.ts";

export const TRAILER_NAME = "TRAILER!!!";

/** A variant has either `major` and `minor`, or both packed in `special`. Fields that it lacks are 0. */
export interface Header {
  /** The disk that the file was on. With `inode`, it tells which names are one file. */
  disk: number;
  diskMinor: number;
  inode: number;
  inodeHigh: number;
  mode: number;
  uid: number;
  gid: number;
  linkCount: number;
  mtime: number;
  size: number;
  special: number;
  major: number;
  minor: number;
  /** Counts the NUL that ends the name. */
  nameSize: number;
  checksum: number;
}

type Field = readonly [name: keyof Header, offset: number, length: number, radix?: number];

export interface Layout {
  readonly variant: Variant;
  readonly length: number;
  /** The header with its name, and the content, are each padded to a multiple of this. */
  readonly alignment: number;
  /** Of the digits in which numbers are written. Binary headers have none. */
  readonly radix?: number;
  readonly fields: readonly Field[];
}

const NEWC_FIELDS: readonly Field[] = [
  ["inode", 6, 8],
  ["mode", 14, 8],
  ["uid", 22, 8],
  ["gid", 30, 8],
  ["linkCount", 38, 8],
  ["mtime", 46, 8],
  ["size", 54, 8],
  ["disk", 62, 8],
  ["diskMinor", 70, 8],
  ["major", 78, 8],
  ["minor", 86, 8],
  ["nameSize", 94, 8],
  ["checksum", 102, 8],
];

const ODC_FIELDS: readonly Field[] = [
  ["disk", 6, 6],
  ["inode", 12, 6],
  ["mode", 18, 6],
  ["uid", 24, 6],
  ["gid", 30, 6],
  ["linkCount", 36, 6],
  ["special", 42, 6],
  ["mtime", 48, 11],
  ["nameSize", 59, 6],
  ["size", 65, 11],
];

// afio puts this header among odc ones when a value is too large. The gaps hold marker letters and unused fields.
const AFIO_FIELDS: readonly Field[] = [
  ["disk", 6, 8],
  ["inodeHigh", 14, 8],
  ["inode", 22, 8],
  ["mode", 31, 6, 8],
  ["uid", 37, 8],
  ["gid", 45, 8],
  ["linkCount", 53, 8],
  ["special", 61, 8],
  ["mtime", 69, 16],
  ["nameSize", 86, 4],
  ["size", 99, 16],
];

const BINARY_FIELDS: readonly Field[] = [
  ["disk", 2, 2],
  ["inode", 4, 2],
  ["mode", 6, 2],
  ["uid", 8, 2],
  ["gid", 10, 2],
  ["linkCount", 12, 2],
  ["special", 14, 2],
  ["mtime", 16, 4],
  ["nameSize", 20, 2],
  ["size", 22, 4],
];

export const LAYOUTS: Readonly<Record<Exclude<Variant, "rpm">, Layout>> = {
  newc: { variant: "newc", length: 110, alignment: 4, radix: 16, fields: NEWC_FIELDS },
  crc: { variant: "crc", length: 110, alignment: 4, radix: 16, fields: NEWC_FIELDS },
  odc: { variant: "odc", length: 76, alignment: 1, radix: 8, fields: ODC_FIELDS },
  afio: { variant: "afio", length: 116, alignment: 1, radix: 16, fields: AFIO_FIELDS },
  "binary-le": { variant: "binary-le", length: 26, alignment: 2, fields: BINARY_FIELDS },
  "binary-be": { variant: "binary-be", length: 26, alignment: 2, fields: BINARY_FIELDS },
};

const BLANK: Readonly<Header> = {
  disk: 0,
  diskMinor: 0,
  inode: 0,
  inodeHigh: 0,
  mode: 0,
  uid: 0,
  gid: 0,
  linkCount: 0,
  mtime: 0,
  size: 0,
  special: 0,
  major: 0,
  minor: 0,
  nameSize: 0,
  checksum: 0,
};

const DIGITS = "0123456789ABCDEF";
const DIGIT_VALUES = Float64Array.from({ length: 256 }, (_, byte) => Number.parseInt(String.fromCharCode(byte), 16));

export function decodeHeader(layout: Layout, bytes: Uint8Array, offset: number): Header {
  const header = { ...BLANK };
  for (const [name, start, length, radix = layout.radix] of layout.fields) {
    const value = radix ? parseDigits(bytes, start, length, radix) : parseWords(bytes, start, length, layout.variant);
    if (!Number.isSafeInteger(value)) {
      throw new ArchiveError("corrupt", `a cpio header is damaged: its ${name} is not a number`, { offset });
    }
    header[name] = value;
  }
  return header;
}

function parseDigits(bytes: Uint8Array, start: number, length: number, radix: number): number {
  let value = 0;
  for (let at = start; at < start + length; at++) {
    const digit = DIGIT_VALUES[bytes[at]];
    value = digit < radix ? value * radix + digit : Number.NaN;
  }
  return value;
}

/** In either byte order, the high word of a long number comes first. */
function parseWords(bytes: Uint8Array, start: number, length: number, variant: Variant): number {
  const view = viewOf(bytes);
  const first = view.getUint16(start, variant === "binary-le");
  return length === 2 ? first : first * 0x10000 + view.getUint16(start + 2, variant === "binary-le");
}

/** The largest value of a field; 0 if it has no such field. */
export function largest({ fields, radix = 256 }: Layout, name: keyof Header): number {
  return radix ** (fields.find((field) => field[0] === name)?.[2] ?? 0) - 1;
}

export function encodeHeader({ variant, length, fields, radix }: Layout, header: Partial<Header>): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < MAGIC[variant].length; at++) bytes[at] = MAGIC[variant].charCodeAt(at);
  for (const [name, start, digits] of fields) {
    let rest = header[name] ?? 0;
    if (!radix) putWords(bytes, start, digits, rest, variant);
    else {
      for (let at = start + digits - 1; at >= start; at--) {
        bytes[at] = DIGITS.charCodeAt(rest % radix);
        rest = Math.floor(rest / radix);
      }
    }
  }
  return bytes;
}

function putWords(bytes: Uint8Array, start: number, length: number, value: number, variant: Variant): void {
  const view = viewOf(bytes);
  view.setUint16(start + length - 2, value & 0xffff, variant === "binary-le");
  if (length === 4) view.setUint16(start, value >>> 16, variant === "binary-le");
}

/** Despite the crc variant's name, its checksum is the plain sum of the bytes. */
export function addBytes(bytes: Uint8Array, start: number): number {
  let sum = start;
  for (let i = 0; i < bytes.length; i++) sum = (sum + bytes[i]) | 0;
  return sum >>> 0;
}

/** In newc and crc one of a file's names has the content. In the others each has. */
export function repeatsContent({ variant }: Layout): boolean {
  return variant !== "newc" && variant !== "crc";
}
