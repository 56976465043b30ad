import { type Entry, encodeText } from "@raft-archive/core";
import { packDevice, unixModeOf } from "@raft-archive/kit";
import { bothOrders, FIELD_HEADER_SIZE, NAME_FLAG, SECTOR_SIZE, TIME_FIELDS } from "../layout.ts";
import { encodeShortTime } from "../time.ts";
import type { Inode } from "./tree.ts";

/** The bytes of one Rock Ridge field. */
export type Field = number[];

/** What is left of a field's 255 bytes after its header and its flags. */
const MOST_DATA = 250;
const PART_HEADER_SIZE = 2;
const CONTINUATION_SIZE = 28;
const SPECIAL_PARTS = new Map<string, number>([
  [".", NAME_FLAG.current],
  ["..", NAME_FLAG.parent],
]);

function field(tag: string, ...parts: ArrayLike<number>[]): Field {
  const bytes = [tag.charCodeAt(0), tag.charCodeAt(1), FIELD_HEADER_SIZE, 1];
  for (const part of parts) {
    for (let i = 0; i < part.length; i++) bytes.push(part[i]);
  }
  bytes[2] = bytes.length;
  return bytes;
}

/** The root's own record announces Rock Ridge with a mark before its fields, and the extension's name after them. */
export function announced(fields: Field[]): Field[] {
  const texts = ["RRIP_1991A", "ROCK RIDGE INTERCHANGE PROTOCOL", ""].map(encodeText);
  const lengths = texts.map((text) => text.length);
  return [field("SP", [0xbe, 0xef, 0]), ...fields, field("ER", lengths, [1], ...texts)];
}

/** The fields that describe a file. "." and ".." have no name. */
export function fieldsOf({ entry, linkCount, serial }: Inode, mtime: Date, name = ""): Field[] {
  const { uid = 0, gid = 0, deviceMajor: major = 0, deviceMinor: minor = 0 } = entry;
  const posix = [unixModeOf(entry), linkCount, uid, gid, serial].map((value) => bothOrders(value));
  const fields = [field("PX", ...posix), timesField(entry, mtime), ...nameFields(encodeText(name))];
  if (entry.type === "symlink") return fields.concat(linkFields(entry.linkTarget ?? ""));
  if (entry.type.endsWith("-device")) {
    fields.push(field("PN", bothOrders(0), bothOrders(packDevice(major, minor))));
  }
  return fields;
}

function timesField(entry: Entry, mtime: Date): Field {
  const times = TIME_FIELDS.map((name) => (name === "mtime" ? mtime : entry[name]));
  const flags = times.reduce((bits, time, bit) => (time ? bits | (1 << bit) : bits), 0);
  return field("TF", [flags], ...times.map((time) => (time ? encodeShortTime(time) : [])));
}

function nameFields(name: Uint8Array): Field[] {
  const fields: Field[] = [];
  for (let at = 0; at < name.length; at += MOST_DATA) {
    const flags = at + MOST_DATA < name.length ? NAME_FLAG.continues : 0;
    fields.push(field("NM", [flags], name.subarray(at, at + MOST_DATA)));
  }
  return fields;
}

/** Readers disagree on whether a slash stands between two fields, so a field only ever ends inside a part. */
function linkFields(target: string): Field[] {
  const fields: Field[] = [];
  let data: number[] = [];
  const parts = target === "/" ? [""] : target.split("/");
  for (const [index, part] of parts.entries()) {
    let flags = index === 0 && part === "" ? NAME_FLAG.root : (SPECIAL_PARTS.get(part) ?? 0);
    let rest = encodeText(part);
    // Room is kept for the header of one more part, with which the field can end.
    while (data.length + 2 * PART_HEADER_SIZE + rest.length > MOST_DATA) {
      const piece = rest.subarray(0, Math.min(rest.length - 1, MOST_DATA - PART_HEADER_SIZE - data.length));
      fields.push(field("SL", [NAME_FLAG.continues], data, [NAME_FLAG.continues, piece.length], piece));
      data = [];
      rest = rest.subarray(piece.length);
      flags = 0;
    }
    data.push(...(flags ? [flags, 0] : [0, rest.length, ...rest]));
  }
  return [...fields, field("SL", [0], data)];
}

/** The sectors behind a directory that take the fields for which its records have no room. */
export class ContinuationAreas {
  readonly sectors: Uint8Array[] = [];
  readonly #firstSector: number;
  #used = SECTOR_SIZE;

  constructor(firstSector: number) {
    this.#firstSector = firstSector;
  }

  /** Returns at most `room` bytes: the first of the fields, and a pointer to the rest. */
  fit(fields: Field[], room: number): number[] {
    const [own, ...areas] = divide(fields, room);
    if (areas.length === 0) return own;
    // Readers that go forward only need each area to lie behind the one that points to it.
    const places = areas.map((area, i) => this.#reserve(area.length + (i < areas.length - 1 ? CONTINUATION_SIZE : 0)));
    for (const [i, { sector, offset }] of places.entries()) {
      this.sectors[sector].set(areas[i].concat(places[i + 1]?.pointer ?? []), offset);
    }
    return own.concat(places[0].pointer);
  }

  #reserve(size: number): { sector: number; offset: number; pointer: Field } {
    if (this.#used + size > SECTOR_SIZE) {
      this.sectors.push(new Uint8Array(SECTOR_SIZE));
      this.#used = 0;
    }
    const [sector, offset] = [this.sectors.length - 1, this.#used];
    this.#used += size;
    const pointer = field("CE", bothOrders(this.#firstSector + sector), bothOrders(offset), bothOrders(size));
    return { sector, offset, pointer };
  }
}

/** Joins fields into areas: the first of `room` bytes and the others of a sector, less a pointer to the next. */
function divide(fields: Field[], room: number): number[][] {
  const areas: number[][] = [[]];
  let left = fields.reduce((sum, { length }) => sum + length, 0);
  let free = room;
  for (const bytes of fields) {
    if (left > free && bytes.length + CONTINUATION_SIZE > free) {
      areas.push([]);
      free = SECTOR_SIZE;
    }
    areas[areas.length - 1].push(...bytes);
    free -= bytes.length;
    left -= bytes.length;
  }
  return areas;
}
