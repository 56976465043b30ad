import { checkLimit, type Entry, encodeText, type WriteContext } from "@raft-archive/core";
import { hasRawBytes } from "@raft-archive/core/contract";
import { encodeUstarBlock } from "#platform/write/ustar-block";
import { ACL_KEYS, COUNT_KEYS, isKnownKey, SCHILY_XATTR, TIME_KEYS } from "../block/keys.ts";
import { FIELDS, FLAGS, padded } from "../block/layout.ts";
import { fitsOctal } from "../block/numbers.ts";
import { encodeRecords, formatSeconds, type PaxRecord } from "../block/records.ts";
import { type Dialect, type Globals, inBlocks } from "./dialect.ts";
import { BLANK_HEADER, clampTime, dropLongOwners, type Header, headerOf, ownerFits } from "./header.ts";
import { isAscii, lastPartOf, shortened, splitPath } from "./names.ts";
import { mapNumbers } from "./sparse.ts";

type Records = PaxRecord<string | Uint8Array>[];

/** The records that take the place of a block's field. */
const FIELD_OF_KEY = {
  path: "name",
  linkpath: "linkname",
  size: "size",
  uid: "uid",
  gid: "gid",
  uname: "uname",
  gname: "gname",
  mtime: "mtime",
} as const;

export const pax: Dialect = { encode: (entry, context, globals) => encodePax(entry, context, true, globals) };
export const restrictedPax: Dialect = {
  encode: (entry, context, globals) => encodePax(entry, context, false, globals),
};

/** Each step moves into `records` what the block cannot hold, and leaves in `header` the nearest that it can. */
function encodePax(entry: Entry, context: WriteContext, hasFineTimes: boolean, globals?: Globals): Uint8Array[] {
  const header = headerOf(entry, context);
  const records: Records = [];
  // This comes first, because some readers decode each record as they meet it.
  if (hasRawBytes(header.name + header.linkname + header.uname + header.gname)) records.push(["hdrcharset", "BINARY"]);
  const map = entry.sparse ? addSparseMap(records, header, entry) : [];
  const whole = globals && { ...header };
  addNames(records, header);
  addNumbers(records, header);
  addTimes(records, header, hasFineTimes ? entry : {});
  addAttributes(records, entry, context);
  if (whole) addOverrides(records, whole, globals);
  if (records.length === 0) return [encodeUstarBlock(header)];

  const body = encodeRecords(records);
  checkLimit(context.limits, "metadataSize", Math.max(body.length, map[0]?.length ?? 0));
  const name = standIn("PaxHeaders", entry.path);
  const paxHeader = { ...BLANK_HEADER, name, flag: FLAGS.paxLocal, size: body.length, mtime: header.mtime };
  return [encodeUstarBlock(paxHeader), ...inBlocks(body), encodeUstarBlock(header), ...map];
}

/** Whether global records would hide a field of a new block. */
export function overridesAny(globals: Globals): boolean {
  return Object.keys(FIELD_OF_KEY).some((key) => globals.has(key));
}

function addOverrides(records: Records, header: Header, globals: Globals): void {
  for (const [key, field] of Object.entries(FIELD_OF_KEY)) {
    if (globals.has(key) && !records.some(([own]) => own === key)) records.push([key, String(header[field])]);
  }
}

/** The name under which a reader that knows no better extracts something that is not the file. */
function standIn(directory: string, path: string): string {
  return `${directory}/${lastPartOf(path).replace(/[^ -~]|^\.\.?$/g, "_")}`.slice(0, FIELDS.name.length);
}

/** GNU's layout 1.0. Returns the map, which counts as the start of the content. */
function addSparseMap(records: Records, header: Header, entry: Entry): Uint8Array[] {
  records.push(
    ["GNU.sparse.major", "1"],
    ["GNU.sparse.minor", "0"],
    ["GNU.sparse.name", header.name],
    ["GNU.sparse.realsize", String(entry.size)],
  );
  const numbers = mapNumbers(entry);
  const map = encodeText(`${numbers.length / 2}\n${numbers.join("\n")}\n`);
  header.name = standIn("GNUSparseFile.0", entry.path);
  header.size += padded(map.length);
  return inBlocks(map);
}

/** A block's texts have no declared encoding, so all but ASCII needs a record. */
function addNames(records: Records, header: Header): void {
  const { name, linkname, uname, gname } = header;
  const halves = splitPath(name);
  if (!halves || !isAscii(name)) records.push(["path", name]);
  header.prefix = halves?.prefix ?? "";
  header.name = halves?.name ?? shortened(name, FIELDS.name.length);
  if (linkname.length > FIELDS.linkname.length || !isAscii(linkname)) {
    records.push(["linkpath", linkname]);
    header.linkname = shortened(linkname, FIELDS.linkname.length);
  }
  if (!ownerFits(uname) || !isAscii(uname)) records.push(["uname", uname]);
  if (!ownerFits(gname) || !isAscii(gname)) records.push(["gname", gname]);
  dropLongOwners(header);
}

/** The block gets these in base-256, which more readers know than pax. */
function addNumbers(records: Records, { size, uid, gid, deviceMajor, deviceMinor }: Header): void {
  if (!fitsOctal(size, FIELDS.size)) records.push(["size", String(size)]);
  if (!fitsOctal(uid, FIELDS.uid)) records.push([COUNT_KEYS.uid, String(uid)]);
  if (!fitsOctal(gid, FIELDS.gid)) records.push([COUNT_KEYS.gid, String(gid)]);
  if (!fitsOctal(deviceMajor, FIELDS.deviceMajor)) records.push([COUNT_KEYS.deviceMajor, String(deviceMajor)]);
  if (!fitsOctal(deviceMinor, FIELDS.deviceMinor)) records.push([COUNT_KEYS.deviceMinor, String(deviceMinor)]);
}

function addTimes(records: Records, header: Header, { mtime, atime, ctime, birthtime }: Partial<Entry>): void {
  const exact = mtime ? formatSeconds(mtime) : String(header.mtime);
  if (clampTime(header) || exact.includes(".")) records.push([TIME_KEYS.mtime, exact]);
  if (atime) records.push([TIME_KEYS.atime, formatSeconds(atime)]);
  if (ctime) records.push([TIME_KEYS.ctime, formatSeconds(ctime)]);
  if (birthtime) records.push([TIME_KEYS.birthtime, formatSeconds(birthtime)]);
}

function addAttributes(records: Records, { acl, xattrs, comment, extra }: Entry, context: WriteContext): void {
  if (acl?.access) records.push([ACL_KEYS.access, acl.access]);
  if (acl?.default) records.push([ACL_KEYS.default, acl.default]);
  if (acl?.nfs4) records.push([ACL_KEYS.nfs4, acl.nfs4]);
  if (comment) records.push(["comment", comment]);
  if (xattrs) {
    // GNU tar and libarchive both read this spelling, while GNU tar warns about the other.
    const kept = [...xattrs].filter(([name]) => /^[^\0]+$/.test(name));
    for (const [name, value] of kept) records.push([SCHILY_XATTR + name.replace(/[%=]/g, encodeURIComponent), value]);
    if (kept.length < xattrs.size) context.lose("xattrs");
  }
  if (extra) {
    // A key from another format must not pass for one with a meaning, such as "path" or "size".
    const kept = [...extra].filter(([key]) => /^[^\0=\s][^\0=]*$/.test(key) && !isKnownKey(key));
    for (const record of kept) records.push(record);
    if (kept.length < extra.size) context.lose("extra");
  }
}
