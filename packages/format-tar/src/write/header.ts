import { type Entry, encodeText, toUnixTime, type WriteContext } from "@raft-archive/core";
import { storedSize } from "@raft-archive/core/contract";
import { permissionsOf } from "@raft-archive/kit";
import { checksumOf } from "../block/checksum.ts";
import { BLOCK_SIZE, FIELDS, type Field, FLAG_OF_TYPE } from "../block/layout.ts";
import { LARGEST_LONG_OCTAL, writeNumber } from "../block/numbers.ts";
import { byteLength, isAscii } from "./names.ts";

/** The values for one header block. Each text must fit its field by the time it is encoded. */
export interface Header {
  name: string;
  prefix: string;
  flag: string;
  linkname: string;
  mode: number;
  uid: number;
  gid: number;
  size: number;
  mtime: number;
  uname: string;
  gname: string;
  deviceMajor: number;
  deviceMinor: number;
}

export const BLANK_HEADER: Readonly<Header> = {
  name: "",
  prefix: "",
  flag: "0",
  linkname: "",
  mode: 0o644,
  uid: 0,
  gid: 0,
  size: 0,
  mtime: 0,
  uname: "",
  gname: "",
  deviceMajor: 0,
  deviceMinor: 0,
};

/** The entry's values as they are, for a dialect to fit into the block. */
export function headerOf(entry: Entry, { defaultTime }: WriteContext): Header {
  const { type } = entry;
  const isDevice = type === "block-device" || type === "character-device";
  return {
    name: storedName(entry),
    prefix: "",
    flag: FLAG_OF_TYPE[type] ?? BLANK_HEADER.flag,
    linkname: type === "symlink" || type === "hardlink" ? (entry.linkTarget ?? "") : "",
    mode: permissionsOf(entry),
    uid: entry.uid ?? 0,
    gid: entry.gid ?? 0,
    size: storedSize(entry) ?? 0,
    mtime: toUnixTime(entry.mtime ?? defaultTime).seconds,
    uname: entry.uname ?? "",
    gname: entry.gname ?? "",
    deviceMajor: isDevice ? (entry.deviceMajor ?? 0) : 0,
    deviceMinor: isDevice ? (entry.deviceMinor ?? 0) : 0,
  };
}

export function storedName({ path, type }: Entry): string {
  return type === "directory" && path !== "/" ? `${path || "."}/` : path;
}

/** Unlike the other texts, an owner's name must leave room for a NUL. */
export function ownerFits(name: string): boolean {
  return byteLength(name) < FIELDS.uname.length;
}

/** A name that is cut could be someone else's, so one that is too long is left out and the id stands alone. */
export function dropLongOwners(header: Header): boolean {
  const [userFits, groupFits] = [ownerFits(header.uname), ownerFits(header.gname)];
  if (!userFits) header.uname = "";
  if (!groupFits) header.gname = "";
  return !userFits || !groupFits;
}

/** Moves the time into the range of octal digits. True if that changed it. */
export function clampTime(header: Header): boolean {
  const { mtime } = header;
  header.mtime = Math.min(Math.max(mtime, 0), LARGEST_LONG_OCTAL);
  return header.mtime !== mtime;
}

/** Without a `magic` it is a V7 block. `addMore` fills further fields before the checksum is taken. */
export function encodeHeader(header: Header, magic?: string, addMore?: (block: Uint8Array) => void): Uint8Array {
  const block = new Uint8Array(BLOCK_SIZE);
  writeText(block, FIELDS.name, header.name);
  writeNumber(block, FIELDS.mode, header.mode);
  writeNumber(block, FIELDS.uid, header.uid);
  writeNumber(block, FIELDS.gid, header.gid);
  writeNumber(block, FIELDS.size, header.size);
  writeNumber(block, FIELDS.mtime, header.mtime);
  writeText(block, FIELDS.typeflag, header.flag);
  writeText(block, FIELDS.linkname, header.linkname);
  if (magic) {
    writeText(block, FIELDS.magic, magic);
    writeText(block, FIELDS.uname, header.uname);
    writeText(block, FIELDS.gname, header.gname);
    writeNumber(block, FIELDS.deviceMajor, header.deviceMajor);
    writeNumber(block, FIELDS.deviceMinor, header.deviceMinor);
    writeText(block, FIELDS.prefix, header.prefix);
  }
  addMore?.(block);
  writeNumber(block, FIELDS.checksum, checksumOf(block));
  return block;
}

function writeText(block: Uint8Array, { offset }: Field, text: string): void {
  if (isAscii(text)) for (let i = 0; i < text.length; i++) block[offset + i] = text.charCodeAt(i);
  else block.set(encodeText(text), offset);
}
