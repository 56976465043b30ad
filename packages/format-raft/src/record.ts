// The metadata record: this project's extension, carried in an ordinary entry. docs/raft.md defines it.
import { ArchiveError, decodeText, type Entry, type EntryType, encodeText, hasMagic } from "@raft-archive/core";
import { ENTRY_TYPES } from "@raft-archive/core/contract";
import { decodeLatin1, formatTime, parseTime } from "@raft-archive/kit";
import { escapeBytes } from "./names.ts";

export const RECORD_NAME = ".raft-meta";
export const RECORD_MAGIC = "raft-archive metadata ";
const VERSION = "1";

interface Field {
  write(entry: Entry): string | undefined;
  /** Undefined if the value is malformed. */
  read(value: string, entry: Entry): Partial<Entry> | undefined;
}

const text = (name: "path" | "linkTarget" | "uname" | "gname" | "comment"): Field => ({
  write: (entry) => entry[name],
  read: (value) => ({ [name]: value }),
});

const count = (name: "uid" | "gid" | "deviceMajor" | "deviceMinor" | "dosAttributes"): Field => ({
  write: (entry) => entry[name]?.toString(),
  read: (value) => (/^\d+$/.test(value) && Number.isSafeInteger(+value) ? { [name]: +value } : undefined),
});

const time = (name: "mtime" | "atime" | "ctime" | "birthtime"): Field => ({
  write: (entry) => entry[name] && formatTime(entry[name]),
  read: (value) => parseTime(value) && { [name]: parseTime(value) },
});

const acl = (kind: "access" | "default" | "nfs4"): Field => ({
  write: (entry) => entry.acl?.[kind],
  read: (value, entry) => ({ acl: { ...entry.acl, [kind]: value } }),
});

const FIELDS = new Map<string, Field>(
  Object.entries({
    path: text("path"),
    type: {
      write: (entry) => (entry.type === "file" ? undefined : entry.type),
      read: (value) => (ENTRY_TYPES.includes(value as EntryType) ? { type: value as EntryType } : undefined),
    },
    target: text("linkTarget"),
    "device-major": count("deviceMajor"),
    "device-minor": count("deviceMinor"),
    mode: {
      write: (entry) => entry.mode?.toString(8).padStart(4, "0"),
      read: (value) => (/^[0-7]{1,4}$/.test(value) ? { mode: Number.parseInt(value, 8) } : undefined),
    },
    mtime: time("mtime"),
    atime: time("atime"),
    ctime: time("ctime"),
    birthtime: time("birthtime"),
    uid: count("uid"),
    gid: count("gid"),
    uname: text("uname"),
    gname: text("gname"),
    "acl-access": acl("access"),
    "acl-default": acl("default"),
    "acl-nfs4": acl("nfs4"),
    comment: text("comment"),
    "dos-attributes": count("dosAttributes"),
  } satisfies Record<string, Field>),
);

const XATTR_PREFIX = "xattr.";

// Spaces at either end are escaped too, as editors trim them.
const AWKWARD_IN_VALUE = /[\0-\x1f\\\x7f-\x9f\u2028\u2029\udc80-\udcff]|^ | $/gu;
const AWKWARD_IN_KEY = /[\0- :\\\x7f-\x9f\u2028\u2029\udc80-\udcff]/gu;

const escaped = (value: string, awkward: RegExp): string =>
  value.replace(awkward, (found) => escapeBytes(found, "\\x"));

function unescaped(value: string): string {
  if (!value.includes("\\")) return value;
  const bytes = decodeLatin1(encodeText(value)).replace(/\\x([0-9a-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return decodeText(Uint8Array.from(bytes, (character) => character.charCodeAt(0)));
}

export function looksLikeRecord(content: Uint8Array): boolean {
  return hasMagic(content, RECORD_MAGIC);
}

/** The `key: value` lines for an entry. A plain file has just one, its path. */
export function recordLines(entry: Entry): string[] {
  const lines: string[] = [];
  const add = (key: string, value: string | undefined): void => {
    if (value !== undefined) lines.push(`${key}: ${escaped(value, AWKWARD_IN_VALUE)}`);
  };
  for (const [key, field] of FIELDS) add(key, field.write(entry));
  for (const [name, value] of entry.xattrs ?? []) add(XATTR_PREFIX + escaped(name, AWKWARD_IN_KEY), decodeText(value));
  for (const [key, value] of entry.extra ?? []) {
    // Escaping a letter keeps a foreign key apart from one of ours that is spelled the same.
    const clashes = FIELDS.has(key) || key.startsWith(XATTR_PREFIX);
    add(escaped(key, clashes ? new RegExp(`^.|${AWKWARD_IN_KEY.source}`, "gu") : AWKWARD_IN_KEY), value);
  }
  return lines;
}

export function encodeRecord(lines: readonly string[]): Uint8Array {
  return encodeText(`${RECORD_MAGIC}${VERSION}\n${lines.join("\n")}\n`);
}

export function decodeRecord(content: Uint8Array, offset: number): Entry {
  const [first, ...lines] = decodeText(content).split(/\r?\n/);
  const version = first.slice(RECORD_MAGIC.length);
  if (version !== VERSION) {
    throw new ArchiveError("unsupported", `a metadata record has version ${version.slice(0, 20)}`, {
      offset,
      hint: "A later release of raft-archive may read it.",
    });
  }
  const damaged = (problem: string): ArchiveError =>
    new ArchiveError("corrupt", `a metadata record ${problem}`, { offset });
  const entry = { type: "file" } as Entry;
  const xattrs = new Map<string, Uint8Array>();
  const extra = new Map<string, string>();
  for (const line of lines.filter(Boolean)) {
    const colon = line.indexOf(":");
    if (colon < 0) throw damaged(`has a line that is not "key: value"`);
    const key = line.slice(0, colon);
    const value = unescaped(line.slice(colon + 1).replace(/^ /, ""));
    const field = FIELDS.get(key);
    if (field) {
      const parsed = field.read(value, entry);
      if (!parsed) throw damaged(`has a malformed ${key}`);
      Object.assign(entry, parsed);
    } else if (key.startsWith(XATTR_PREFIX)) xattrs.set(unescaped(key.slice(XATTR_PREFIX.length)), encodeText(value));
    else extra.set(unescaped(key), value);
  }
  if (entry.path === undefined) throw damaged("has no path");
  if (entry.type.endsWith("link") && entry.linkTarget === undefined) throw damaged("has a link with no target");
  if (xattrs.size > 0) entry.xattrs = xattrs;
  if (extra.size > 0) entry.extra = extra;
  return entry;
}
