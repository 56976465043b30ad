import { ArchiveError, type Entry, fromUnixTime, type ReadContext } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { fromDosTime, typeOfMode, viewOf } from "@raft-archive/kit";
import type { Fields } from "../fields.ts";
import type { FileHeader, Method, Packing } from "../headers.ts";
import { decodeLegacyName, decodeUnicodeName } from "./names.ts";

export const SALT_SIZE = 8;

const FLAG = {
  beganEarlier: 0x01,
  continues: 0x02,
  encrypted: 0x04,
  comment: 0x08,
  solid: 0x10,
  /** The dictionary size, or all set for a directory. */
  directory: 0xe0,
  large: 0x100,
  unicode: 0x200,
  salted: 0x400,
  preciseTimes: 0x1000,
};

// Counted from the end of the common fields.
const NAME_LENGTH_AT = 19;
const FIXED_SIZE = 25;
const HIGH_SIZES_SIZE = 8;

const UNIX_HOSTS = [3, 5]; // Unix and BeOS
const LAST_DOS_HOST = 2; // after MS-DOS and OS/2, Windows
const DOS_DIRECTORY = 0x10;
const STORED = 0x30;
const UNKNOWN_SIZE = 0xffffffff;
const LARGEST_DICTIONARY = 4 * 1024 * 1024;
const METHOD_OF_VERSION: Readonly<Record<number, Method>> = { 20: "rar2", 26: "rar2", 29: "rar3", 36: "rar3" };
const FIRST_VERSION_WITH_AES = 29;

const TIME = { present: 8, addSecond: 4, fractionBytes: 3 };

export function parseFileHeader(flags: number, fields: Fields, context: ReadContext): FileHeader {
  const packedLow = fields.uint32();
  const sizeLow = fields.uint32();
  const host = fields.uint8();
  const crc32 = fields.uint32();
  const dosTime = fields.uint32();
  const version = fields.uint8();
  const level = fields.uint8();
  const nameLength = fields.uint16();
  const attributes = fields.uint32();
  const packedHigh = flags & FLAG.large ? fields.uint32() : 0;
  const sizeHigh = flags & FLAG.large ? fields.uint32() : undefined;
  const name = fields.bytes(nameLength);
  const salt = flags & FLAG.salted ? fields.copy(SALT_SIZE) : NO_BYTES;

  const isUnix = UNIX_HOSTS.includes(host);
  const isDos = host <= LAST_DOS_HOST;
  const { path, rawPath } =
    flags & FLAG.unicode ? { path: decodeUnicodeName(name, context) } : decodeLegacyName(name, isDos, context);
  const entry: Entry = { path, type: "file", mtime: timeOf(dosTime) };
  if (rawPath) entry.rawPath = rawPath;
  if (isUnix) entry.mode = attributes & 0o7777;
  if (isDos) entry.dosAttributes = attributes;
  if ((flags & FLAG.directory) === FLAG.directory || (isDos && attributes & DOS_DIRECTORY)) entry.type = "directory";
  else if (isUnix && typeOfMode(attributes) === "symlink") entry.type = "symlink";
  if (flags & FLAG.preciseTimes) readPreciseTimes(fields, entry, dosTime, isUnix);

  const sizeKnown = sizeLow !== UNKNOWN_SIZE || (sizeHigh ?? UNKNOWN_SIZE) !== UNKNOWN_SIZE;
  const packing: Packing = {
    method: level === STORED ? "stored" : (METHOD_OF_VERSION[version] ?? "rar3"),
    size: sizeKnown ? fields.checkSize((sizeHigh ?? 0) * 2 ** 32 + sizeLow) : undefined,
    solid: (flags & FLAG.solid) !== 0,
    dictionarySize: LARGEST_DICTIONARY,
    encryption: flags & FLAG.encrypted ? { version: 4, salt } : undefined,
  };
  if (packing.encryption && version < FIRST_VERSION_WITH_AES) packing.refusal = refuse(version, "encryption");
  else if (level !== STORED && !METHOD_OF_VERSION[version]) packing.refusal = refuse(version, "compression method");
  return {
    entry,
    packing,
    packedSize: fields.checkSize(packedHigh * 2 ** 32 + packedLow),
    beganEarlier: (flags & FLAG.beganEarlier) !== 0,
    continues: (flags & FLAG.continues) !== 0,
    checksums: { crc32 },
  };
}

/** The length of the data after a service header, which is laid out as a file header. */
export function dataSizeOf(flags: number, fields: Fields): number {
  const low = fields.uint32();
  if (!(flags & FLAG.large)) return low;
  fields.bytes(FIXED_SIZE - fields.position);
  return fields.checkSize(fields.uint32() * 2 ** 32 + low);
}

export function lengthBeforeComment(flags: number, fields: Uint8Array): number {
  if (!(flags & FLAG.comment) || fields.length < FIXED_SIZE) return fields.length;
  return FIXED_SIZE + (flags & FLAG.large ? HIGH_SIZES_SIZE : 0) + viewOf(fields).getUint16(NAME_LENGTH_AT, true);
}

function refuse(version: number, what: string): ArchiveError {
  return new ArchiveError("unsupported", `the ${what} of RAR ${(version / 10).toFixed(1)} is not supported`);
}

function timeOf(dosTime: number): Date {
  return fromDosTime(dosTime >>> 16, dosTime & 0xffff);
}

/** Four bits for each time say what refines its DOS time: an odd second, and the top bytes of a count of 100 ns. */
function readPreciseTimes(fields: Fields, entry: Entry, dosMtime: number, isUnix: boolean): void {
  // Some versions set the flag and write nothing.
  if (fields.left < 2) return;
  const descriptions = fields.uint16();
  for (const [i, name] of (["mtime", isUnix ? "ctime" : "birthtime", "atime"] as const).entries()) {
    const description = descriptions >> (12 - 4 * i);
    if (!(description & TIME.present)) continue;
    const whole = timeOf(name === "mtime" ? dosMtime : fields.uint32());
    let ticks = 0;
    for (let left = description & TIME.fractionBytes; left > 0; left--) ticks = (ticks >> 8) | (fields.uint8() << 16);
    entry[name] = fromUnixTime(whole.getTime() / 1000 + (description & TIME.addSecond ? 1 : 0), ticks * 100);
  }
}
