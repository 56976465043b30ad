import { checkLimit, decodeText, type Entry, encodeText, type ReadContext } from "@raft-archive/core";
import { hasRawBytes } from "@raft-archive/core/contract";
import { decodeLatin1 } from "@raft-archive/kit";
import {
  ACL_KEYS,
  COUNT_KEYS,
  isKnownKey,
  LIBARCHIVE_XATTR,
  SCHILY_XATTR,
  SELINUX_LABEL,
  TIME_KEYS,
} from "../block/keys.ts";
import { parseCount, parseSeconds } from "../block/records.ts";
import { tidyAcl } from "./acl.ts";

/** The value in force for each key. */
export type Records = ReadonlyMap<string, Uint8Array>;

const fieldsByKey = <Name extends string>(keys: Readonly<Record<Name, string>>): Map<string, Name> =>
  new Map(Object.entries<string>(keys).map(([field, key]) => [key, field as Name]));

const COUNT_FIELDS = fieldsByKey(COUNT_KEYS).set("SUN.devmajor", "deviceMajor").set("SUN.devminor", "deviceMinor");
const TIME_FIELDS = fieldsByKey(TIME_KEYS);
const ACL_FIELDS = fieldsByKey(ACL_KEYS);

export function textAt(records: Records, key: string): string | undefined {
  const value = records.get(key);
  return value?.length ? decodeText(value) : undefined;
}

/** Lays pax records over what the header block gave. Sizes and sparse maps are left to the caller. */
export function applyRecords(entry: Entry, records: Records, context: ReadContext): void {
  const isBinary = textAt(records, "hdrcharset") === "BINARY";
  const decodeName = (value: Uint8Array): string => {
    checkLimit(context.limits, "nameLength", value.length);
    const bytes = value.includes(0) ? value.subarray(0, value.indexOf(0)) : value;
    const text = decodeText(bytes);
    // GNU tar stores a name that is not UTF-8 as it is, without saying so.
    return isBinary || hasRawBytes(text) ? context.decodeName(bytes) : text;
  };
  const xattrs = new Map<string, Uint8Array>();
  const extra = new Map<string, string>();
  const unreadable: string[] = [];

  /** An empty value cancels a global one, and leaves the block's own. */
  function parsed<Value>(key: string, parse: (text: string) => Value | undefined): Value | undefined {
    const text = textAt(records, key);
    const value = text === undefined ? undefined : parse(text);
    if (text !== undefined && value === undefined) unreadable.push(key);
    return value;
  }

  for (const [key, value] of records) {
    const time = TIME_FIELDS.get(key);
    const count = COUNT_FIELDS.get(key);
    const acl = ACL_FIELDS.get(key);
    if (time) entry[time] = parsed(key, parseSeconds) ?? entry[time];
    else if (count) entry[count] = parsed(key, parseCount) ?? entry[count];
    else if (acl && value.length > 0) entry.acl = { ...entry.acl, [acl]: tidyAcl(decodeText(value)) };
    else if (key === "path") entry.path = decodeName(value) || entry.path;
    else if (key === "linkpath" && entry.linkTarget !== undefined)
      entry.linkTarget = decodeName(value) || entry.linkTarget;
    else if (key === "uname" || key === "gname") entry[key] = decodeName(value) || undefined;
    else if (!isKnownKey(key)) extra.set(key, decodeText(value));
    else if (!addXattr(xattrs, key, value, records)) unreadable.push(key);
  }

  // The block and the path record of a sparse file hold a stand-in, for readers that would misread its content.
  const trueName = records.get("GNU.sparse.name");
  if (trueName?.length) entry.path = decodeName(trueName);
  const comment = textAt(records, "comment");
  if (comment) entry.comment = comment;
  if (xattrs.size > 0) entry.xattrs = xattrs;
  if (extra.size > 0) entry.extra = extra;
  for (const key of unreadable)
    context.warn("bad-field", `the pax record "${key}" is invalid and was ignored`, entry.path);
}

/** Takes the record if it is an extended attribute. False if it is one, but malformed. */
function addXattr(xattrs: Map<string, Uint8Array>, key: string, value: Uint8Array, records: Records): boolean {
  if (key.startsWith(LIBARCHIVE_XATTR)) {
    const bytes = decodeBase64(value);
    if (!bytes) return false;
    xattrs.set(unescaped(key.slice(LIBARCHIVE_XATTR.length), /%([0-9a-f]{2})/gi), bytes);
  } else if (key.startsWith(SCHILY_XATTR)) {
    const name = key.slice(SCHILY_XATTR.length);
    // libarchive writes both spellings, and escapes more in this one than other writers do.
    if (!records.has(LIBARCHIVE_XATTR + name)) xattrs.set(unescaped(name, /%(25|3D)/g), value.slice());
  } else if (key === SELINUX_LABEL && !xattrs.has("security.selinux")) xattrs.set("security.selinux", value.slice());
  return true;
}

function unescaped(name: string, escapes: RegExp): string {
  if (!name.includes("%")) return name;
  const bytes = decodeLatin1(encodeText(name)).replace(escapes, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return decodeText(bytesOfLatin1(bytes));
}

function decodeBase64(value: Uint8Array): Uint8Array | undefined {
  try {
    return bytesOfLatin1(atob(decodeText(value)));
  } catch {
    return undefined;
  }
}

function bytesOfLatin1(text: string): Uint8Array {
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}
