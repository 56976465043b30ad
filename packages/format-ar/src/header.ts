import { ArchiveError, encodeText } from "@raft-archive/core";
import { decodeLatin1 } from "@raft-archive/kit";

export const SIGNATURE = "!<arch>\n";
export const HEADER_SIZE = 60;
export const NAME_WIDTH = 16;
/** Followed by the length of a name that stands at the start of the member's data. */
export const INLINE_NAME = "#1/";
export const NAME_TABLE = "//";
/** What BSD linkers call their index. */
export const BSD_SYMBOL_TABLE: RegExp = /^__\.SYMDEF(_64)?( SORTED)?$/;

const END_MARK = "`\n";
const END_MARK_OFFSET = 58;
const SPACE = 0x20;

const NUMBERS = {
  mtime: { offset: 16, width: 12, radix: 10 },
  uid: { offset: 28, width: 6, radix: 10 },
  gid: { offset: 34, width: 6, radix: 10 },
  mode: { offset: 40, width: 8, radix: 8 },
  size: { offset: 48, width: 10, radix: 10 },
} as const;

type NumberName = keyof typeof NUMBERS;

/** A blank field is undefined. */
export interface Header extends Partial<Record<NumberName, number>> {
  /** The field without its padding: a name, or a reference to one. */
  name: Uint8Array;
  size: number;
}

/** A member that is no entry: the long names, or an index of symbols. */
export interface Table {
  /** The header's name field. */
  label: string;
  header: Uint8Array;
  body: Uint8Array;
}

export function largest(name: NumberName): number {
  return NUMBERS[name].radix ** NUMBERS[name].width - 1;
}

export function decodeHeader(bytes: Uint8Array, offset: number): Header {
  const damaged = (how: string): ArchiveError => new ArchiveError("corrupt", `an ar header ${how}`, { offset });
  const text = decodeLatin1(bytes);
  if (!text.endsWith(END_MARK)) throw damaged("is damaged: it lacks its end mark");
  const parse = (name: NumberName): number | undefined => {
    const { offset: start, width, radix } = NUMBERS[name];
    const field = text.slice(start, start + width).trim();
    // Microsoft's tools write -1 for "not stated".
    if (field === "" || field.startsWith("-")) return undefined;
    if (!(radix === 8 ? /^[0-7]+$/ : /^\d+$/).test(field)) throw damaged(`is damaged: its ${name} is not a number`);
    return Number.parseInt(field, radix);
  };
  const size = parse("size");
  if (size === undefined) throw damaged("has no size");
  const name = bytes.subarray(0, NAME_WIDTH);
  return {
    name: name.subarray(0, name.findLastIndex((byte) => byte !== SPACE && byte !== 0) + 1),
    mtime: parse("mtime"),
    uid: parse("uid"),
    gid: parse("gid"),
    mode: parse("mode"),
    size,
  };
}

export function withSize(header: Uint8Array, size: number): Uint8Array {
  const bytes = Uint8Array.from(header);
  bytes.set(encodeText(String(size).padEnd(NUMBERS.size.width)), NUMBERS.size.offset);
  return bytes;
}

export function encodeHeader(header: Header): Uint8Array {
  const bytes = new Uint8Array(HEADER_SIZE).fill(SPACE);
  bytes.set(header.name);
  for (const [name, { offset, radix }] of Object.entries(NUMBERS)) {
    bytes.set(encodeText(header[name as NumberName]?.toString(radix) ?? ""), offset);
  }
  bytes.set(encodeText(END_MARK), END_MARK_OFFSET);
  return bytes;
}
