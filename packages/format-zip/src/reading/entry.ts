import type { Entry, ReadContext } from "@raft-archive/core";
import { typeOfMode, uint16 } from "@raft-archive/kit";
import { DOS, FIELD, METHODS } from "../layout.ts";
import { findField, type Header, methodOf, statesCrc } from "./header.ts";
import { decodeComment, decodeLinkTarget, isFromUnix, type NameReader } from "./names.ts";
import { setTimes } from "./times.ts";

/** 7-Zip's mark, on any host, for a Unix mode in the upper half of the attributes. */
const HAS_UNIX_MODE = 0x8000;
const DOS_BITS = 0x3f;

/** All that the header tells. A symbolic link's target is usually its content, and is then left for the caller. */
export function entryOf(header: Header, names: NameReader, context: ReadContext): Entry {
  // Filled in field by field: spreading objects took longer than all the parsing.
  const entry: Entry = { path: "", type: "file" };
  names.setPath(entry, header);
  setTimes(entry, header);
  setOwner(entry, header);
  const mode = readMode(header);
  // Other types do not count: `zip -` notes the pipe that it read from as the type of a plain file.
  const modeType = mode === undefined ? undefined : typeOfMode(mode);
  const isEmpty = header.size === 0 && !header.sizeIsOpen;
  const markedDirectory = modeType ? modeType === "directory" : (header.attributes & DOS.directory) !== 0;
  const target = isEmpty ? linkTargetInField(header) : undefined;
  if (modeType === "symlink" && (target || !isEmpty || !entry.path.endsWith("/"))) entry.type = "symlink";
  else if (entry.path.endsWith("/") || (markedDirectory && isEmpty)) entry.type = "directory";
  else if (target && modeType === "file") entry.type = "hardlink";
  else if (!header.sizeIsOpen) entry.size = header.size;

  if (entry.type === "file") entry.compression = METHODS[methodOf(header)]?.name;
  if (entry.type === "file" && !header.sizeIsOpen) {
    if (statesCrc(header)) entry.crc32 = header.crc;
    entry.compressedSize = header.compressedSize;
  }
  if (target && entry.type.endsWith("link")) entry.linkTarget = decodeLinkTarget(target, header, context);
  if (mode !== undefined) entry.mode = mode & 0o7777;
  if (header.comment.length > 0) entry.comment = decodeComment(header, context);
  if (addsToMode(header.attributes, mode)) entry.dosAttributes = header.attributes & DOS_BITS;
  if (entry.type === "directory" && header.size > 0) {
    context.warn("directory-content", `ignored ${header.size} bytes that are stored with a directory`, entry.path);
  }
  return entry;
}

export function readMode(header: Header): number | undefined {
  const upper = header.attributes >>> 16;
  // Some writers store -1 for "not stated".
  if (upper !== 0 && upper !== 0xffff && (isFromUnix(header) || header.attributes & HAS_UNIX_MODE)) return upper;
  const asi = findField(header, FIELD.asiUnix);
  return asi && asi.length >= 6 ? uint16(asi, 4) : undefined;
}

/** Writers on Unix derive DOS attributes from the mode, and those say nothing new. */
function addsToMode(attributes: number, mode: number | undefined): boolean {
  if (mode === undefined) return (attributes & DOS_BITS) !== 0;
  return (attributes & (DOS.hidden | DOS.system | (mode & 0o200 ? DOS.readOnly : 0))) !== 0;
}

function linkTargetInField(header: Header): Uint8Array | undefined {
  const target = findField(header, FIELD.pkwareUnix)?.subarray(12) ?? findField(header, FIELD.asiUnix)?.subarray(14);
  return target?.length ? target : undefined;
}

/** The older fields with 16-bit ids, and where in each they are. */
const SHORT_OWNERS = [
  { id: FIELD.shortOwner, at: 0 },
  { id: FIELD.oldUnix, at: 8 },
  { id: FIELD.pkwareUnix, at: 8 },
  { id: FIELD.asiUnix, at: 10 },
];

function setOwner(entry: Entry, header: Header): void {
  const owner = ownerOf(header);
  if (owner) [entry.uid, entry.gid] = owner;
}

function ownerOf(header: Header): [uid: number, gid: number] | undefined {
  const field = findField(header, FIELD.owner);
  if (field?.[0] === 1) {
    // A version, then each id after its length.
    const uid = readId(field, 1);
    const gid = readId(field, 2 + field[1]);
    if (uid !== undefined && gid !== undefined) return [uid, gid];
  }
  for (const { id, at } of SHORT_OWNERS) {
    const older = findField(header, id);
    if (older && older.length >= at + 4) return [uint16(older, at), uint16(older, at + 2)];
  }
  return undefined;
}

function readId(field: Uint8Array, at: number): number | undefined {
  if (!(field[at] > 0 && at + field[at] < field.length)) return undefined;
  let id = 0;
  for (let i = at + field[at]; i > at; i--) id = id * 256 + field[i];
  return Number.isSafeInteger(id) ? id : undefined;
}
