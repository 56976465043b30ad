// The optional records at the end of a RAR 5 file header.

import { ArchiveError, decodeText, type Entry, encodeText, fromUnixTime, type ReadContext } from "@raft-archive/core";
import { hasRawBytes, NO_BYTES } from "@raft-archive/core/contract";
import { fromFileTime } from "@raft-archive/kit";
import type { Fields } from "../fields.ts";
import type { Encryption, FileHeader } from "../headers.ts";
import { CIPHER_BLOCK_SIZE, validPasswordCheck } from "../keys.ts";

export type Rar5Encryption = Encryption & { version: 5 };

const RECORD = { encryption: 1, hash: 2, times: 3, version: 4, link: 5, owner: 6 };
const ENCRYPTION = { hasPasswordCheck: 0x01, keyedChecksums: 0x02 };
const TIMES = { unix: 0x01, modified: 0x02, created: 0x04, accessed: 0x08, nanoseconds: 0x10 };
const LINK = { unix: 1, windows: 2, junction: 3, hard: 4, copy: 5 };
const OWNER = { userName: 0x01, groupName: 0x02, userId: 0x04, groupId: 0x08 };

const AES_256 = 0;
const SALT_SIZE = 16;
const STORED_CHECK_SIZE = 12;
const BLAKE2SP = 0;
const BLAKE2SP_SIZE = 32;

export function applyRecords(extra: Fields, header: FileHeader, context: ReadContext): void {
  // A record takes two bytes at least, so a last lone byte is padding.
  while (extra.left > 1) {
    const record = extra.part(extra.variable());
    if (record.left === 0) continue;
    switch (record.variable()) {
      case RECORD.encryption: {
        const { encryption, keyed } = readEncryption(record, "file");
        if (encryption instanceof ArchiveError) header.packing.refusal = encryption;
        else header.packing.encryption = encryption;
        header.checksums.keyed = keyed;
        break;
      }
      case RECORD.hash:
        if (record.variable() === BLAKE2SP) header.checksums.blake2sp = record.copy(BLAKE2SP_SIZE);
        else context.warnOnce("unknown-checksum", "a checksum of an unknown kind is not verified", header.entry.path);
        break;
      case RECORD.times:
        readTimes(record, header.entry);
        break;
      case RECORD.version:
        readVersion(record, header.entry);
        break;
      case RECORD.link:
        readLink(record, header, context);
        break;
      case RECORD.owner:
        readOwner(record, header.entry, context);
    }
  }
}

/** The block that announces encrypted headers has the same fields as a file's record, less the vector. */
export function readEncryption(
  fields: Fields,
  subject: "file" | "headers",
): { encryption: Rar5Encryption | ArchiveError; keyed?: boolean } {
  const cipher = fields.variable();
  if (cipher !== AES_256) {
    return { encryption: new ArchiveError("unsupported", `encryption version ${cipher} is not supported`) };
  }
  const flags = fields.variable();
  const rounds = 2 ** fields.uint8();
  const salt = fields.copy(SALT_SIZE);
  const iv = subject === "file" ? fields.copy(CIPHER_BLOCK_SIZE) : NO_BYTES;
  const passwordCheck =
    flags & ENCRYPTION.hasPasswordCheck ? validPasswordCheck(fields.copy(STORED_CHECK_SIZE)) : undefined;
  const keyed = (flags & ENCRYPTION.keyedChecksums) !== 0;
  return { encryption: { version: 5, rounds, salt, iv, passwordCheck }, keyed };
}

/** UTF-8. U+FFFE marks a Unix name that was not: its odd bytes then stand at U+E080 to U+E0FF. */
export function readName(fields: Fields, context: ReadContext): string {
  const bytes = fields.bytes(fields.variable());
  const name = decodeText(bytes);
  if (hasRawBytes(name)) return context.decodeName(bytes);
  if (!name.includes("\ufffe")) return name;
  const escaped = (mapped: string): string => String.fromCharCode(0xdc00 + (mapped.charCodeAt(0) & 0xff));
  return context.decodeName(encodeText(name.replace("\ufffe", "").replace(/[\ue080-\ue0ff]/g, escaped)));
}

function readTimes(fields: Fields, entry: Entry): void {
  const flags = fields.variable();
  const names: ("mtime" | "ctime" | "birthtime" | "atime")[] = [];
  if (flags & TIMES.modified) names.push("mtime");
  // One field holds the time of creation on Windows, and of the last change of status on Unix.
  if (flags & TIMES.created) names.push(entry.mode === undefined ? "birthtime" : "ctime");
  if (flags & TIMES.accessed) names.push("atime");
  if (!(flags & TIMES.unix)) {
    for (const name of names) entry[name] = fromFileTime(fields.uint64());
    return;
  }
  const seconds = names.map(() => fields.uint32());
  for (const [i, name] of names.entries()) {
    const nanoseconds = flags & TIMES.nanoseconds ? fields.uint32() & 0x3fffffff : 0;
    entry[name] = fromUnixTime(seconds[i], nanoseconds < 1e9 ? nanoseconds : 0);
  }
}

/** An earlier version of a file is named as RAR 4 named it. */
function readVersion(fields: Fields, entry: Entry): void {
  fields.variable();
  const version = fields.variable();
  if (version > 0) entry.path += `;${version}`;
}

function readLink(fields: Fields, header: FileHeader, context: ReadContext): void {
  const kind = fields.variable();
  fields.variable();
  const name = readName(fields, context);
  const { entry } = header;
  // Early versions kept the backslashes of Windows.
  const target = kind === LINK.unix || entry.mode !== undefined ? name : name.replaceAll("\\", "/");
  if (kind === LINK.copy) header.copyOf = target;
  else if (kind >= LINK.unix && kind <= LINK.hard) {
    entry.type = kind === LINK.hard ? "hardlink" : "symlink";
    entry.linkTarget = target;
  } else header.packing.refusal = new ArchiveError("unsupported", `links of kind ${kind} are not supported`);
}

function readOwner(fields: Fields, entry: Entry, context: ReadContext): void {
  const flags = fields.variable();
  if (flags & OWNER.userName) entry.uname = context.decodeName(fields.bytes(fields.variable()));
  if (flags & OWNER.groupName) entry.gname = context.decodeName(fields.bytes(fields.variable()));
  if (flags & OWNER.userId) entry.uid = fields.variable();
  if (flags & OWNER.groupId) entry.gid = fields.variable();
}
