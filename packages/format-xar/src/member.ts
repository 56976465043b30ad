import { ArchiveError, type Entry, type EntryType } from "@raft-archive/core";
import { parseTime } from "@raft-archive/kit";
import { badTable, type Element } from "./element.ts";
import { type Stored, storedOf } from "./heap.ts";

export const TYPE_NAMES: Readonly<Record<EntryType, string>> = {
  file: "file",
  directory: "directory",
  symlink: "symlink",
  hardlink: "hardlink",
  "character-device": "character special",
  "block-device": "block special",
  fifo: "fifo",
  socket: "socket",
};

const TYPES = new Map(Object.entries(TYPE_NAMES).map(([type, name]) => [name, type as EntryType]));

export const TIMES = ["mtime", "atime", "ctime"] as const;

/** What one `<file>` says. */
export interface Member {
  /** Its `path` is the name alone. A hard link is typed as a file. */
  entry: Entry;
  data?: Stored;
  attributes: [name: string, value: Stored][];
  /** For the names of one file: the id of the one that has the data. */
  originalId?: string;
  isOriginal?: boolean;
  error?: ArchiveError;
}

/** A fault in anything but the name fails this member alone. */
export function memberOf(file: Element): Member {
  const path = file.string("name");
  if (!path) throw badTable("a file has no name");
  try {
    return describe(file, path);
  } catch (error) {
    if (!(error instanceof ArchiveError)) throw error;
    return { entry: { path, type: "file" }, attributes: [], error };
  }
}

function describe(file: Element, path: string): Member {
  const typeElement = file.child("type");
  const typeName = typeElement?.text.trim() ?? "file";
  const type = TYPES.get(typeName);
  if (!type) throw new ArchiveError("unsupported", `entries of type "${typeName}" are not supported`);
  const dataElement = file.child("data");
  const data = dataElement?.children.length ? storedOf(dataElement) : undefined;
  const entry: Entry = { path, type: type === "hardlink" ? "file" : type, ...metadataOf(file) };
  if (entry.type === "file") entry.size = data?.size ?? 0;
  if (entry.type === "file" && data) entry.compressedSize = data.length;
  if (type === "symlink") {
    entry.linkTarget = file.string("link");
    if (entry.linkTarget === undefined) throw badTable("a link has no target");
  }
  const link = type === "hardlink" ? typeElement?.attributes.link : undefined;
  const isOriginal = link === "original";
  return {
    entry,
    data,
    attributes: attributesOf(file),
    originalId: isOriginal ? file.attributes.id : link,
    isOriginal,
  };
}

function metadataOf(file: Element): Partial<Entry> {
  const mode = file.number("mode", 8);
  const device = file.child("device");
  const fields: Partial<Entry> = {
    mode: mode === undefined ? undefined : mode & 0o7777,
    uid: unsigned(file.number("uid")),
    gid: unsigned(file.number("gid")),
    uname: file.string("user") || undefined,
    gname: file.string("group") || undefined,
    deviceMajor: unsigned(device?.number("major")),
    deviceMinor: unsigned(device?.number("minor")),
    acl: aclOf(file.child("acl")),
  };
  for (const field of TIMES) {
    // Some of Apple's tools leave out the zone.
    fields[field] = parseTime(file.child(field)?.text.trim().replace(/Z?$/, "Z") ?? "");
  }
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

/** macOS prints the id of "nobody" as -2. */
function unsigned(id: number | undefined): number | undefined {
  return id !== undefined && id < 0 ? id >>> 0 : id;
}

/** POSIX lists, with a line for each rule and perhaps a comment after it. */
function aclOf(element: Element | undefined): Entry["acl"] {
  const lists = (["access", "default"] as const).flatMap((kind) => {
    const lines = element?.string(kind)?.split("\n") ?? [];
    const rules = lines.map((line) => line.split("#")[0].trim()).filter(Boolean);
    return rules.length > 0 ? [[kind, rules.join(",")]] : [];
  });
  return lists.length > 0 ? Object.fromEntries(lists) : undefined;
}

/** Early versions had one `<ea>`, with an element named after each attribute. */
function attributesOf(file: Element): Member["attributes"] {
  const elements = file.children.filter(({ name }) => name === "ea");
  return elements.flatMap((element): Member["attributes"] => {
    const name = element.string("name");
    if (name !== undefined) return [[name, storedOf(element)]];
    return element.children.filter((child) => child.child("offset")).map((child) => [child.name, storedOf(child)]);
  });
}
