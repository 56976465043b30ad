import { NO_BYTES } from "@raft-archive/core/contract";
import { uint16, uint32, uint64 } from "@raft-archive/kit";
import {
  AES,
  FIELD,
  FLAG,
  FULL_16,
  FULL_32,
  HOST,
  LENGTH,
  METHOD,
  TRADITIONAL_PREAMBLE_LENGTH,
  WRAP,
} from "../layout.ts";

interface ExtraField {
  id: number;
  data: Uint8Array;
}

/** What a central or a local header says about an entry, with Zip64's values filled in. */
export interface Header {
  /** The system that made the entry, which gives `attributes` their meaning. */
  host: number;
  /** That of the specification which its maker knew, in tenths. Only a central header has it, and the next. */
  version?: number;
  internalAttributes?: number;
  flags: number;
  method: number;
  dosTime: number;
  dosDate: number;
  crc: number;
  compressedSize: number;
  size: number;
  /** True if `size` gives only the low 32 bits, or is yet to come in a descriptor. */
  sizeIsOpen: boolean;
  attributes: number;
  name: Uint8Array;
  fields: readonly ExtraField[];
  comment: Uint8Array;
}

/** Where a central header says that the entry is, and how much data it has. */
interface Place {
  compressedSize: number;
  volume: number;
  offset: number;
}

export function findField({ fields }: Pick<Header, "fields">, id: number): Uint8Array | undefined {
  for (const field of fields) if (field.id === id) return field.data;
  return undefined;
}

/** What WinZip's AES field says, if the entry has one that makes sense. */
export function aesFieldOf(header: Header): { method: number; hasCrc: boolean; saltLength: number } | undefined {
  // 0: version, 2: "AE", 4: strength, 5: method.
  const field = header.method === METHOD.aes ? findField(header, FIELD.aes) : undefined;
  const saltLength = field && field.length >= 7 ? AES.saltLengths[field[4]] : undefined;
  if (!field || !saltLength) return undefined;
  return { method: uint16(field, 5), hasCrc: uint16(field, 0) !== AES.versionWithoutCrc, saltLength };
}

/** The compression method, under any encryption. */
export function methodOf(header: Header): number {
  return aesFieldOf(header)?.method ?? header.method;
}

export function statesCrc(header: Header): boolean {
  return aesFieldOf(header)?.hasCrc ?? true;
}

/** How much of the data is the encryption's own. */
export function encryptionOverhead(header: Header): number {
  if (!(header.flags & FLAG.encrypted)) return 0;
  const aes = aesFieldOf(header);
  return aes ? aes.saltLength + AES.checkLength + AES.macLength : TRADITIONAL_PREAMBLE_LENGTH;
}

/** Whether there is enough data for content that is 4 GiB longer than stated, by a writer that knows no Zip64. */
export function couldHaveWrapped(header: Header): boolean {
  const BEST_DEFLATE_RATIO = 1032;
  if (header.method !== METHOD.deflate || header.compressedSize * BEST_DEFLATE_RATIO < header.size + WRAP) return false;
  return findField(header, FIELD.zip64) === undefined;
}

export function centralHeaderLength(bytes: Uint8Array, at = 0): number {
  return LENGTH.central + uint16(bytes, at + 28) + uint16(bytes, at + 30) + uint16(bytes, at + 32);
}

export function localHeaderLength(bytes: Uint8Array): number {
  return LENGTH.local + uint16(bytes, 26) + uint16(bytes, 28);
}

/** Reads only what is needed from the central header at `at`, unless Zip64 is involved. */
export function placeOf(bytes: Uint8Array, at: number): Place {
  const place = {
    compressedSize: uint32(bytes, at + 20),
    volume: uint16(bytes, at + 34),
    offset: uint32(bytes, at + 42),
  };
  if (place.compressedSize !== FULL_32 && place.volume !== FULL_16 && place.offset !== FULL_32) return place;
  return parseCentralHeader(bytes.subarray(at, at + centralHeaderLength(bytes, at)));
}

export function parseCentralHeader(record: Uint8Array): Header & Place {
  const nameEnd = LENGTH.central + uint16(record, 28);
  const fieldsEnd = nameEnd + uint16(record, 30);
  const fields = parseFields(record, nameEnd, fieldsEnd);
  const widen = zip64Values(fields);
  return {
    host: record[5],
    version: record[4],
    internalAttributes: uint16(record, 36),
    flags: uint16(record, 8),
    method: uint16(record, 10),
    dosTime: uint16(record, 12),
    dosDate: uint16(record, 14),
    crc: uint32(record, 16),
    // These four are in the order of the Zip64 field.
    size: widen(uint32(record, 24)),
    compressedSize: widen(uint32(record, 20)),
    offset: widen(uint32(record, 42)),
    volume: widen(uint16(record, 34), FULL_16),
    sizeIsOpen: false,
    attributes: uint32(record, 38),
    name: record.subarray(LENGTH.central, nameEnd),
    fields,
    comment: record.subarray(fieldsEnd),
  };
}

export function parseLocalHeader(record: Uint8Array): Header {
  const nameEnd = LENGTH.local + uint16(record, 26);
  const fields = parseFields(record, nameEnd, record.length);
  const [size, compressedSize] = [uint32(record, 22), uint32(record, 18)];
  const zip64 = findField({ fields }, FIELD.zip64) ?? NO_BYTES;
  return {
    ...localAttributes(fields),
    flags: uint16(record, 6),
    method: uint16(record, 8),
    dosTime: uint16(record, 10),
    dosDate: uint16(record, 12),
    crc: uint32(record, 14),
    size: size === FULL_32 && zip64.length >= 8 ? uint64(zip64, 0) : size,
    // A local Zip64 field holds both sizes, even where only one of them needs it.
    compressedSize: compressedSize === FULL_32 && zip64.length >= 16 ? uint64(zip64, 8) : compressedSize,
    sizeIsOpen: false,
    name: record.subarray(LENGTH.local, nameEnd),
    fields,
    comment: NO_BYTES,
  };
}

/** Stops at what is no field: aligning tools such as zipalign pad this area with any bytes. */
function parseFields(record: Uint8Array, start: number, end: number): ExtraField[] {
  const fields: ExtraField[] = [];
  for (let at = start; at + 4 <= end; ) {
    const next = at + 4 + uint16(record, at + 2);
    if (next > end) break;
    fields.push({ id: uint16(record, at), data: record.subarray(at + 4, next) });
    at = next;
  }
  return fields;
}

/** Returns a function that replaces each full value with the next one from the Zip64 field. */
function zip64Values(fields: readonly ExtraField[]): (value: number, full?: number) => number {
  const data = findField({ fields }, FIELD.zip64) ?? NO_BYTES;
  let at = 0;
  return (value, full = FULL_32) => {
    const width = full === FULL_32 ? 8 : 4;
    if (value !== full || at + width > data.length) return value;
    at += width;
    return (width === 8 ? uint64 : uint32)(data, at - width);
  };
}

const UNIX_FIELDS: readonly number[] = [FIELD.owner, FIELD.shortOwner, FIELD.oldUnix, FIELD.pkwareUnix, FIELD.asiUnix];

/** A local header names no host, but its fields can show one. */
function localAttributes(fields: readonly ExtraField[]): Pick<Header, "host" | "attributes"> {
  const [HAS_HOST, HAS_INTERNAL, HAS_EXTERNAL] = [1, 2, 4];
  const data = findField({ fields }, FIELD.localAttributes) ?? NO_BYTES;
  const attributesAt = data[0] & HAS_INTERNAL ? 5 : 3;
  if (data[0] < 0x80 && data[0] & HAS_HOST && data[0] & HAS_EXTERNAL && attributesAt + 4 <= data.length) {
    return { host: data[2], attributes: uint32(data, attributesAt) };
  }
  return { host: fields.some(({ id }) => UNIX_FIELDS.includes(id)) ? HOST.unix : HOST.dos, attributes: 0 };
}
