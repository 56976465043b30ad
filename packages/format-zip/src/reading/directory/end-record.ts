import { ArchiveError, type Source } from "@raft-archive/core";
import { isAllZero } from "@raft-archive/core/contract";
import { findMagic, uint16, uint32, uint64 } from "@raft-archive/kit";
import { FLAG, FULL_16, LENGTH, SIGNATURE, WRAP } from "../../layout.ts";
import { localHeaderLength } from "../header.ts";

/** What the records at the end of an archive say, and what their own position adds to that. */
export interface EndRecord {
  zip64: boolean;
  /** The number of this, the last volume, from 0. */
  volume: number;
  directoryVolume: number;
  count: number;
  directorySize: number;
  directoryOffset: number;
  /** Where the central directory really starts. Unknown in a split archive. */
  directoryStart?: number;
  /** Where these records start. */
  start: number;
  /** Just past the archive's comment, which may be stated to end after the file does. */
  end: number;
  commentLength: number;
}

/** A comment can put the record this far from the end. Padding and signatures can put it further. */
export const USUAL_REACH: number = LENGTH.end + FULL_16;
const FULL_REACH = 16 * 1024 * 1024;
const FIRST_STEP = 4096;
const STORED_BLOCK_HEADER_LENGTH = 5;
// Each candidate costs a few reads, and real archives have one or two.
const MOST_CANDIDATES = 1000;

export async function signatureAt(source: Source, position: number): Promise<number | undefined> {
  return position >= 0 && position + 4 <= source.size ? uint32(await source.readAt(position, 4), 0) : undefined;
}

/** The last end record that belongs to this file, and not to a zip that is stored in it or in its comment. */
export async function findEndRecord(source: Source, reach: number = FULL_REACH): Promise<EndRecord | undefined> {
  let candidates = 0;
  for await (const position of endSignatures(source, source.size, reach)) {
    const record = await readEndRecord(source, position);
    if (record && (await isOwn(source, record))) return record;
    if (++candidates === MOST_CANDIDATES) break;
  }
  return undefined;
}

/** The file's last bytes as an end record whose signature is damaged, if its fields fit the file exactly. */
export async function salvageEndRecord(source: Source): Promise<EndRecord | undefined> {
  const position = source.size - LENGTH.end;
  const record = position > 0 ? await readEndRecord(source, position) : undefined;
  const fits = record?.directoryStart !== undefined && record.directoryOffset + record.directorySize === position;
  return fits && record.count > 0 && record.commentLength === 0 ? record : undefined;
}

/** Says why `findEndRecord` found nothing. */
export async function missingEndRecord(source: Source): Promise<ArchiveError> {
  const head = await source.readAt(0, Math.min(source.size, LENGTH.local));
  if (uint32(head, 0) === SIGNATURE.local && uint16(head, 6) & FLAG.encryptedDirectory) {
    return new ArchiveError("unsupported", "the central directory is encrypted with PKWARE's strong encryption");
  }
  const hint = "--stream (stream) reads the entries that come before the damage.";
  if (await endsInUnfitRecord(source)) {
    return new ArchiveError("corrupt", "the central directory is damaged, or not where the end record says", { hint });
  }
  return new ArchiveError("truncated", "the zip is truncated: its central directory is missing or cut short", {
    offset: source.size,
    hint: `The file may be an unfinished download or copy. ${hint}`,
  });
}

async function endsInUnfitRecord(source: Source): Promise<boolean> {
  const position = source.size - LENGTH.end;
  if ((await signatureAt(source, position)) !== SIGNATURE.end) return false;
  const commentLength = uint16(await source.readAt(position, LENGTH.end), 20);
  return commentLength === 0 && !(await readEndRecord(source, position));
}

/** Whether anything but padding follows the archive, as far as a comment could reach. */
export async function hasTrailingData(source: Source, { end }: EndRecord): Promise<boolean> {
  return end < source.size && !isAllZero(await source.readAt(end, Math.min(source.size - end, USUAL_REACH)));
}

/** Whether another archive ends just before `position`, as after `cat a.zip b.zip`. */
export async function followsArchive(source: Source, position: number): Promise<boolean> {
  for await (const start of endSignatures(source, position, USUAL_REACH)) {
    const { end = Infinity } = (await readEndRecord(source, start)) ?? {};
    return end <= position && isAllZero(await source.readAt(end, position - end));
  }
  return false;
}

/** The places before `end` where an end record could start, last first. */
async function* endSignatures(source: Source, end: number, reach: number): AsyncGenerator<number> {
  const lowest = Math.max(end - reach, 0);
  for (let to = end, step = FIRST_STEP; to - lowest >= LENGTH.end; step = Math.min(step * 16, 1024 * 1024)) {
    const from = Math.max(to - step, lowest);
    const bytes = await source.readAt(from, to - from);
    for (let at = bytes.length - LENGTH.end; at >= 0; at--) {
      if (bytes[at] === 0x50 && uint32(bytes, at) === SIGNATURE.end) yield from + at;
    }
    to = from + LENGTH.end - 1;
  }
}

async function readEndRecord(source: Source, position: number): Promise<EndRecord | undefined> {
  const bytes = await source.readAt(position, LENGTH.end);
  const commentLength = uint16(bytes, 20);
  const end = position + LENGTH.end + commentLength;
  const zip64Start = await findZip64Record(source, position - LENGTH.zip64Locator);
  const fields =
    zip64Start === undefined
      ? parseEndRecord(bytes)
      : parseZip64Record(await source.readAt(zip64Start, LENGTH.zip64End));
  const record = { ...fields, start: zip64Start ?? position, end, commentLength };
  const impliedStart = record.start - record.directorySize;
  if (record.volume > 0 && (await isWhole(source, record))) record.volume = 0;
  // With no directory to vouch for it, the record must be faultless.
  if (record.volume > 0) return end <= source.size && isLastVolume(record) ? record : undefined;
  if (record.directorySize === 0 && record.count === 0) {
    return end <= source.size ? { ...record, directoryStart: impliedStart } : undefined;
  }
  // Bytes before the archive make the stated offset wrong. Bytes after the directory, or a wrong size, make the
  // implied one wrong.
  for (const directoryStart of [impliedStart, record.directoryOffset]) {
    const fits = directoryStart < record.start;
    if (fits && (await signatureAt(source, directoryStart)) === SIGNATURE.central) return { ...record, directoryStart };
  }
  return undefined;
}

type Fields = Omit<EndRecord, "start" | "end" | "commentLength">;

function parseEndRecord(bytes: Uint8Array): Fields {
  return {
    zip64: false,
    volume: uint16(bytes, 4),
    directoryVolume: uint16(bytes, 6),
    count: uint16(bytes, 10),
    directorySize: uint32(bytes, 12),
    directoryOffset: uint32(bytes, 16),
  };
}

function parseZip64Record(bytes: Uint8Array): Fields {
  return {
    zip64: true,
    volume: uint32(bytes, 16),
    directoryVolume: uint32(bytes, 20),
    count: uint64(bytes, 32),
    directorySize: uint64(bytes, 40),
    directoryOffset: uint64(bytes, 48),
  };
}

async function findZip64Record(source: Source, locatorStart: number): Promise<number | undefined> {
  if ((await signatureAt(source, locatorStart)) !== SIGNATURE.zip64Locator) return undefined;
  const stated = uint64(await source.readAt(locatorStart, LENGTH.zip64Locator), 8);
  const implied = locatorStart - LENGTH.zip64End;
  for (const start of [implied, stated]) {
    if (start <= implied && (await signatureAt(source, start)) === SIGNATURE.zip64End) return start;
  }
  return undefined;
}

/** Some writers number their only volume 1. In a split archive a marker comes first, so no entry is at offset 0. */
async function isWhole(source: Source, { start, directoryOffset, directorySize }: EndRecord): Promise<boolean> {
  if (directorySize < LENGTH.central || directoryOffset + directorySize !== start) return false;
  const firstHeader = await source.readAt(directoryOffset, LENGTH.central);
  return uint32(firstHeader, 42) === 0 && (await signatureAt(source, 0)) === SIGNATURE.local;
}

/** A split archive's directory may start in another file, so only the record's own sense can be checked. */
function isLastVolume(record: EndRecord): boolean {
  const { volume, directoryVolume, directoryOffset, directorySize, count } = record;
  if (directorySize < count * LENGTH.central || directoryVolume > volume) return false;
  return directoryVolume < volume || directoryOffset + directorySize <= record.start;
}

/**
 * A file that opens with an entry is a zip from its first byte. An archive that starts later in it is an entry's
 * content, laid bare because the outer one was cut, unless the two were simply joined.
 */
async function isOwn(source: Source, record: EndRecord): Promise<boolean> {
  const { directoryStart, directoryOffset, directorySize } = record;
  if (directoryStart === undefined) return !(await hasTrailingData(source, record));
  const first = await signatureAt(source, 0);
  const shift = directoryStart - directoryOffset;
  if (first !== SIGNATURE.local && first !== SIGNATURE.descriptor && first !== SIGNATURE.unsplit) {
    return !(await followsLocalHeader(source, shift));
  }
  const markerLength = first === SIGNATURE.local ? 0 : 4;
  if (shift <= markerLength || shift % WRAP === 0)
    return directoryStart < record.start || directoryStart <= markerLength;
  // Some tools insert bytes before the directory and leave its offset stale. Then no entry is at the shifted start.
  const startsThere = directorySize === 0 || (await signatureAt(source, shift)) === SIGNATURE.local;
  return startsThere ? followsArchive(source, shift) : record.end >= source.size;
}

/** Whether an entry's data starts at `position`: stored, or in one of deflate's stored blocks. */
async function followsLocalHeader(source: Source, position: number): Promise<boolean> {
  if (position < LENGTH.local || position > source.size) return false;
  const length = Math.min(position, FIRST_STEP);
  const bytes = await source.readAt(position - length, length);
  for (let at = findMagic(bytes, "PK\x03\x04"); at >= 0; at = findMagic(bytes, "PK\x03\x04", at + 1)) {
    const gap = length - at - localHeaderLength(bytes.subarray(at));
    if (gap === 0 || gap === STORED_BLOCK_HEADER_LENGTH) return true;
  }
  return false;
}
