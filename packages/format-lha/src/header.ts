import { crc16 } from "@raft-archive/codecs/checksums/crc16";
import { ArchiveError, checkLimit, type Limits, type Source } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { checksumMismatch, viewOf } from "@raft-archive/kit";
import { Extension, Extensions } from "./extensions.ts";
import { LEVEL_OFFSET, methodOf } from "./signature.ts";

/** What all levels have: up to the length of the name, in levels 0 and 1. */
export const SHORTEST_HEADER = 22;

export const UNIX = 0x55;
/** OS-9/68K, whose archiver leaves the size field's own two bytes out of a level 2 header's size. */
const OS9_68K = 0x4b;

export interface Header {
  level: number;
  method: string;
  /** The lengths of the data that follows and of the file. */
  storedSize: number;
  size: number;
  /** A DOS date above a DOS time in levels 0 and 1; after that, Unix time. */
  time: number;
  dosAttributes?: number;
  /** The name in the fixed part, which only levels 0 and 1 have. */
  name: Uint8Array;
  /** Of the file. The very first archivers stored none. */
  crc?: number;
  /** The letter of the system that wrote it. */
  system?: number;
  extensions: Extensions;
  /** Whether the header had a checksum, which it then passed. */
  checked: boolean;
}

type LevelFields = Omit<Header, "level" | "method" | "storedSize" | "size" | "time" | "checked"> & { length: number };

/** Reads one header of any level, and verifies its checksums. */
export async function readHeader(source: Source, limits: Limits): Promise<Header> {
  const start = await need(source, SHORTEST_HEADER);
  const method = methodOf(start);
  if (!method) throw damaged("no header is where the next should be", source);
  const level = start[LEVEL_OFFSET];
  const { length, ...fields } = await (level < 2 ? readShortForm : readLongForm)(source, level, limits);
  const bytes = await need(source, length);
  const hasCrc = verifyCrc(bytes, fields.extensions, source);

  const header = viewOf(bytes);
  const wideSizes = fields.extensions.view(Extension.sizes, 16);
  // Level 1 counts its extensions as data.
  const counted = level === 1 ? length - (bytes[0] + 2) : 0;
  const storedSize = wideSizes ? Number(wideSizes.getBigUint64(0, true)) : header.getUint32(7, true) - counted;
  const size = wideSizes ? Number(wideSizes.getBigUint64(8, true)) : header.getUint32(11, true);
  const time = header.getUint32(15, true);
  if (storedSize < 0 || Math.max(storedSize, size) > Number.MAX_SAFE_INTEGER) {
    throw damaged("a header states an impossible size", source);
  }
  source.consume(length);
  return { level, method, storedSize, size, time, ...fields, checked: level < 2 || hasCrc };
}

/** Levels 0 and 1: a byte of length, a byte sum, and the name in the fixed part. */
async function readShortForm(source: Source, level: number, limits: Limits): Promise<LevelFields> {
  const [lengthOfRest, statedSum] = source.window;
  const bytes = await need(source, Math.max(lengthOfRest + 2, SHORTEST_HEADER));
  const dosAttributes = bytes[19];
  const nameEnd = SHORTEST_HEADER + bytes[21];
  if ((bytes.subarray(2).reduce((sum, byte) => sum + byte) & 0xff) !== statedSum)
    throw checksumMismatch("a header", source.position);
  if (nameEnd + (level === 1 ? 5 : 0) > lengthOfRest + 2) throw damaged("a name is longer than its header", source);

  const name = bytes.subarray(SHORTEST_HEADER, nameEnd);
  const crc = bytes.length >= nameEnd + 2 ? viewOf(bytes).getUint16(nameEnd, true) : undefined;
  const system = bytes.at(nameEnd + 2);
  const extensions = new Extensions();
  if (level === 0 && system === UNIX) extensions.addUnixTail(bytes.subarray(nameEnd + 3));
  const length = level === 0 ? bytes.length : await readExtensions(source, bytes.length, 2, extensions, limits);
  return { length, dosAttributes, name, crc, system, extensions };
}

/** Levels 2 and 3: all but the sizes and the time lies in extensions, whose lengths take two or four bytes. */
async function readLongForm(source: Source, level: number, limits: Limits): Promise<LevelFields> {
  const fixed = viewOf(await need(source, level === 2 ? 26 : 32));
  const crc = fixed.getUint16(21, true);
  const system = fixed.getUint8(23);
  const width = level === 2 ? 2 : fixed.getUint16(0, true);
  const stated = level === 2 ? fixed.getUint16(0, true) : fixed.getUint32(24, true);
  if (level === 3 && width !== 4) throw damaged("a header's word size is not four", source);
  checkLimit(limits, "metadataSize", stated);

  const extensions = new Extensions();
  const longest = stated + (system === OS9_68K ? 2 : 0);
  const used = await readExtensions(source, fixed.byteLength, width, extensions, limits, longest);
  return { length: Math.max(stated, used), name: NO_BYTES, crc, system, extensions };
}

/** Each extension is a kind, data, and the length of the next. Returns where they end. */
async function readExtensions(
  source: Source,
  start: number,
  width: number,
  extensions: Extensions,
  limits: Limits,
  longest = Infinity,
): Promise<number> {
  for (let at = start; ; ) {
    const before = viewOf(source.window);
    const length = width === 2 ? before.getUint16(at - 2, true) : before.getUint32(at - 4, true);
    if (at + length > longest) throw damaged("a header's extensions are longer than the header", source);
    if (length === 0) return at;
    if (length <= width) throw damaged("an extension of a header is too short", source);
    checkLimit(limits, "metadataSize", at + length);
    const bytes = await need(source, at + length);
    extensions.add(bytes[at], bytes.subarray(at + 1, at + length - width), at + 1);
    at += length;
  }
}

/** The CRC covers the whole header, with zeros in its own place. Returns false if there is none. */
function verifyCrc(bytes: Uint8Array, { crcOffset }: Extensions, source: Source): boolean {
  if (crcOffset === undefined) return false;
  const actual = crc16(bytes.slice().fill(0, crcOffset, crcOffset + 2));
  if (actual !== viewOf(bytes).getUint16(crcOffset, true)) throw checksumMismatch("a header", source.position);
  return true;
}

/** Like `peek`, but the input must not end sooner. */
async function need(source: Source, length: number): Promise<Uint8Array> {
  return (await source.fill(length)) ? source.peek(length) : source.read(length);
}

function damaged(reason: string, source: Source): ArchiveError {
  return new ArchiveError("corrupt", `the archive is damaged: ${reason}`, { offset: source.position });
}
