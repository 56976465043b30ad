import {
  ArchiveError,
  type Entry,
  type EntryType,
  fromUnixTime,
  type ReadContext,
  type Timestamp,
} from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { FIELDS, type Field, FLAG_OF_TYPE, FLAGS, GNU_FIELDS, STAR_FIELDS, XSTAR_FIELDS } from "../block/layout.ts";
import { readNumber } from "../block/numbers.ts";

export type Variant = "v7" | "star" | "ustar" | "xstar" | "gnu";

type OwnerDecoder = (block: Uint8Array, field: Field) => string | undefined;

const SPACE = 0x20;
// "tar\0" and "ustar", as numbers.
const [TAR_SIGNATURE, USTA, LETTER_R] = [0x74617200, 0x75737461, 0x72];
const STAR_MINOR_BITS_BASE = 0x40;

const TYPE_OF_FLAG: (EntryType | undefined)[] = new Array(256).fill(undefined);
for (const [flag, type] of [
  ...Object.entries(FLAG_OF_TYPE).map(([type, flag]) => [flag, type as EntryType] as const),
  ...[FLAGS.oldFile, FLAGS.contiguousFile, FLAGS.sparse, FLAGS.continuation].map((flag) => [flag, "file"] as const),
  [FLAGS.gnuDumpedDirectory, "directory"] as const,
]) {
  TYPE_OF_FLAG[flag.charCodeAt(0)] = type;
}

export function flagOf(block: Uint8Array): string {
  return String.fromCharCode(block[FIELDS.typeflag.offset]);
}

export function isEntryFlag(flag: string): boolean {
  return TYPE_OF_FLAG[flag.charCodeAt(0)] !== undefined;
}

export function readCount(block: Uint8Array, field: Field): number | undefined {
  const value = readNumber(block, field);
  return value !== undefined && value >= 0 ? value : undefined;
}

export function sizeOf(block: Uint8Array, offset: number): number {
  const size = readCount(block, FIELDS.size);
  if (size === undefined) throw new ArchiveError("corrupt", "a header's size field holds no valid size", { offset });
  return size;
}

export function variantOf(block: Uint8Array): Variant {
  const isSigned = wordAt(block, XSTAR_FIELDS.signature.offset) === TAR_SIGNATURE;
  const { offset } = FIELDS.magic;
  if (wordAt(block, offset) !== USTA || block[offset + 4] !== LETTER_R) return isSigned ? "star" : "v7";
  if (block[offset + 5] === SPACE && block[offset + 6] === SPACE) return "gnu";
  return isSigned || (block[XSTAR_FIELDS.atime.offset] > SPACE && hasXstarTimes(block)) ? "xstar" : "ustar";
}

function wordAt(block: Uint8Array, at: number): number {
  return (block[at] << 24) | (block[at + 1] << 16) | (block[at + 2] << 8) | block[at + 3];
}

/** Xustar has no signature, and is known by two times that stand behind the end of the prefix. */
function hasXstarTimes(block: Uint8Array): boolean {
  const { atime, ctime } = XSTAR_FIELDS;
  const isTime = (field: Field): boolean =>
    block[field.offset + field.length - 1] === SPACE &&
    block[field.offset] > SPACE &&
    readNumber(block, field) !== undefined;
  return isTime(atime) && isTime(ctime) && [0, SPACE].includes(block[atime.offset - 1]);
}

export function textOf(block: Uint8Array, { offset, length }: Field): Uint8Array {
  let end = offset;
  while (end < offset + length && block[end] !== 0) end++;
  return end === offset ? NO_BYTES : block.subarray(offset, end);
}

/** Turns header blocks into entries. */
export class HeaderDecoder {
  readonly #context: ReadContext;
  readonly #user: OwnerDecoder;
  readonly #group: OwnerDecoder;

  constructor(context: ReadContext) {
    this.#context = context;
    this.#user = ownerDecoder(context);
    this.#group = ownerDecoder(context);
  }

  /** All that the block states but the size, whose meaning depends on the headers around it. */
  decode(block: Uint8Array): Entry {
    const variant = variantOf(block);
    const mode = readCount(block, FIELDS.mode);
    const owners = variant === "star" ? STAR_FIELDS : FIELDS;
    const entry: Entry = {
      path: this.#text(block, FIELDS.name),
      // POSIX has a reader take an unknown type for a regular file.
      type: TYPE_OF_FLAG[block[FIELDS.typeflag.offset]] ?? "file",
      mode: mode && mode & 0o7777,
      mtime: timeOf(block, FIELDS.mtime),
      uid: readCount(block, FIELDS.uid),
      gid: readCount(block, FIELDS.gid),
      uname: variant === "v7" ? undefined : this.#user(block, owners.uname),
      gname: variant === "v7" ? undefined : this.#group(block, owners.gname),
    };
    if (variant !== "v7") this.#addTail(entry, block, variant);
    if (entry.type === "symlink" || entry.type === "hardlink") entry.linkTarget = this.#text(block, FIELDS.linkname);
    else if (entry.type === "block-device" || entry.type === "character-device") addDevice(entry, block, variant);
    return entry;
  }

  /** The end of the block holds a prefix, more times, or both. */
  #addTail(entry: Entry, block: Uint8Array, variant: Exclude<Variant, "v7">): void {
    let prefix: Field | undefined = FIELDS.prefix;
    if (variant !== "ustar") {
      const fields = variant === "gnu" ? GNU_FIELDS : variant === "star" ? STAR_FIELDS : XSTAR_FIELDS;
      const atime = readNumber(block, fields.atime);
      const ctime = readNumber(block, fields.ctime);
      if (atime) entry.atime = fromUnixTime(atime);
      if (ctime) entry.ctime = fromUnixTime(ctime);
      // Go before 1.8 put a prefix where GNU has these times.
      if ("prefix" in fields) prefix = fields.prefix;
      else if (atime !== undefined && ctime !== undefined) prefix = undefined;
    }
    if (prefix && block[prefix.offset] !== 0) entry.path = `${this.#text(block, prefix)}/${entry.path}`;
  }

  #text(block: Uint8Array, field: Field): string {
    return this.#context.decodeName(textOf(block, field));
  }
}

/** Remembers the last name, since neighbours nearly always share their owner. */
function ownerDecoder(context: ReadContext): OwnerDecoder {
  let lastBytes = NO_BYTES;
  let lastName: string | undefined;
  return (block, field) => {
    let same = 0;
    while (same < lastBytes.length && block[field.offset + same] === lastBytes[same]) same++;
    if (same < lastBytes.length || block[field.offset + same] !== 0) {
      lastBytes = textOf(block, field).slice();
      lastName = context.decodeName(lastBytes) || undefined;
    }
    return lastName;
  };
}

function timeOf(block: Uint8Array, field: Field): Timestamp | undefined {
  const seconds = readNumber(block, field);
  return seconds === undefined ? undefined : fromUnixTime(seconds);
}

function addDevice(entry: Entry, block: Uint8Array, variant: Variant): void {
  if (variant === "star") {
    const device = readCount(block, STAR_FIELDS.device) ?? 0;
    const statedBits = block[STAR_FIELDS.minorBits.offset] - STAR_MINOR_BITS_BASE;
    const minors = 2 ** (statedBits > 0 ? statedBits : 8);
    [entry.deviceMajor, entry.deviceMinor] = [Math.floor(device / minors), device % minors];
  } else {
    entry.deviceMajor = readCount(block, FIELDS.deviceMajor);
    entry.deviceMinor = readCount(block, FIELDS.deviceMinor);
  }
}
