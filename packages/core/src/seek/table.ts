// An index's table of entries: what the format's reader lists, and where each ends. docs/index-format.md gives the layout.
import { concat, NO_BYTES } from "../base/bytes.ts";
import { decodeText, encodeText } from "../base/text.ts";
import { fromUnixTime, type Timestamp, toUnixTime } from "../base/time.ts";
import { type Entry, type EntryType, trimTrailingSlashes } from "../entry/entry.ts";
import type { Item } from "../plugin/plugin.ts";
import { ColumnReader, ColumnWriter, damagedTable } from "./columns.ts";

// These orders are stored.
const TYPES: readonly EntryType[] = [
  "file",
  "directory",
  "symlink",
  "hardlink",
  "character-device",
  "block-device",
  "fifo",
  "socket",
];
const NUMBERS = ["size", "mode", "uid", "gid", "linkCount", "deviceMajor", "deviceMinor"] as const;
const TIMES = ["mtime", "atime", "ctime", "birthtime"] as const;
const TEXTS = ["linkTarget", "uname", "gname"] as const;
const FIELDS = [...NUMBERS, ...TIMES, ...TEXTS] as const;
const [KINDS, FRAMING, SHARED, UNSHARED, NAMES, FIRST_FIELD] = [0, 1, 2, 3, 4, 5];
const IS_FIELD: ReadonlySet<string> = new Set(FIELDS);
const COLUMN_COUNT = FIRST_FIELD + FIELDS.length;

// A row's kind is its type, this bit, and then a bit for each field that it has.
const IS_PARTIAL = 8;
const FIRST_FIELD_BIT = 16;

/** So that a difference of two fits a signed number. */
const LARGEST_NUMBER = 2 ** 51;
const SURROGATE = /[\ud800-\udfff]/;

type Field = (typeof FIELDS)[number];

export interface Row extends Pick<Item, "entry" | "error"> {
  /** Where the entry before it ends. */
  start: number;
  end: number;
  /** True if the entry has more than its row holds, so that its header must be read. */
  isPartial?: boolean;
}

function isStorable(value: Entry[Field]): boolean {
  if (typeof value === "number") return Number.isInteger(value) && value >= 0 && value <= LARGEST_NUMBER;
  return typeof value !== "string" || !SURROGATE.test(value) || decodeText(encodeText(value)) === value;
}

function hasMoreThanFields({ entry, error }: Item): boolean {
  return (
    (error ?? entry.xattrs ?? entry.acl ?? entry.sparse ?? entry.extra ?? entry.comment ?? entry.dosAttributes) !==
    undefined
  );
}

export class TableWriter {
  readonly #columns = Array.from({ length: COLUMN_COUNT }, () => new ColumnWriter());
  readonly #seconds = FIELDS.map(() => 0);
  #name = NO_BYTES;
  #end = 0;
  #count = 0;

  add(item: Item): void {
    const { entry, end = 0 } = item;
    const columns = this.#columns;
    let kind = TYPES.indexOf(entry.type) | (hasMoreThanFields(item) ? IS_PARTIAL : 0);
    for (let i = 0; i < FIELDS.length; i++) {
      const value = entry[FIELDS[i]];
      if (value === undefined) continue;
      kind |= isStorable(value) ? FIRST_FIELD_BIT << i : IS_PARTIAL;
      if (isStorable(value)) this.#addField(i, value);
    }
    columns[KINDS].number(kind);
    columns[FRAMING].signed(end - this.#end - (kind & FIRST_FIELD_BIT ? (entry.size ?? 0) : 0));
    const name = encodeText(trimTrailingSlashes(entry.path));
    let shared = 0;
    while (shared < name.length && name[shared] === this.#name[shared]) shared++;
    columns[SHARED].number(shared);
    columns[UNSHARED].number(name.length - shared);
    columns[NAMES].append(name.subarray(shared));
    this.#name = name;
    this.#end = end;
    this.#count++;
  }

  finish(): Uint8Array {
    const head = new ColumnWriter();
    head.number(this.#count);
    for (const { bytes } of this.#columns) head.number(bytes.length);
    return concat([head, ...this.#columns].map(({ bytes }) => bytes));
  }

  #addField(i: number, value: NonNullable<Entry[Field]>): void {
    const column = this.#columns[FIRST_FIELD + i];
    if (typeof value === "number") column.number(value);
    else if (typeof value === "string") {
      const bytes = encodeText(value);
      column.number(bytes.length);
      column.append(bytes);
    } else {
      const { seconds, nanoseconds } = toUnixTime(value);
      column.signed(seconds - this.#seconds[i]);
      column.number(nanoseconds);
      this.#seconds[i] = seconds;
    }
  }
}

/** No row reaches past `size`, the length of the archive, or claims more text than its own bytes could hold. */
export function* rowsOf(table: Uint8Array, size: number): Generator<Row, undefined> {
  const head = new ColumnReader(table);
  const count = head.number();
  const lengths = Array.from({ length: COLUMN_COUNT }, () => head.number());
  const columns = lengths.map((length) => new ColumnReader(head.take(length)));
  const seconds = FIELDS.map(() => 0);
  const name = new Uint8Array(lengths[NAMES]);

  function fieldAt(i: number): Entry[Field] {
    const column = columns[FIRST_FIELD + i];
    if (i < NUMBERS.length) return column.number();
    if (i >= NUMBERS.length + TIMES.length) return decodeText(column.take(column.number()));
    seconds[i] += column.signed();
    const nanoseconds = column.number();
    const time = nanoseconds < 1e9 && fromUnixTime(seconds[i], nanoseconds);
    if (!time) throw damagedTable();
    return time;
  }

  for (let row = 0, start = 0, nameLength = 0; row < count; row++) {
    const kind = columns[KINDS].number();
    const shared = columns[SHARED].number();
    if (kind >= FIRST_FIELD_BIT << FIELDS.length || shared > nameLength) throw damagedTable();
    const unshared = columns[NAMES].take(columns[UNSHARED].number());
    name.set(unshared, shared);
    nameLength = shared + unshared.length;
    const entry: Entry = { path: decodeText(name.subarray(0, nameLength)), type: TYPES[kind % IS_PARTIAL] };
    for (let i = 0; FIRST_FIELD_BIT << i <= kind; i++) {
      if (kind & (FIRST_FIELD_BIT << i)) (entry as Record<Field, unknown>)[FIELDS[i]] = fieldAt(i);
    }
    const end = start + (entry.size ?? 0) + columns[FRAMING].signed();
    if (end - start < Math.max(nameLength, 1) || end > size) throw damagedTable();
    yield { entry, start, end, isPartial: (kind & IS_PARTIAL) !== 0 };
    start = end;
  }
}

/** Whether `item`, read from `offset` of the archive, is what the row says. */
export function agrees(row: Row, item: Item, offset = 0): boolean {
  const [claimed, real] = [row.entry, item.entry];
  if (row.end !== offset + (item.end ?? 0) || claimed.type !== real.type) return false;
  if (trimTrailingSlashes(claimed.path) !== trimTrailingSlashes(real.path)) return false;
  if (!row.isPartial && hasMoreThanFields(row) !== hasMoreThanFields(item)) return false;
  // An entry has few of the fields, and a look at one that is absent is slow.
  for (const field in real) {
    if (!row.isPartial && IS_FIELD.has(field) && !(field in claimed) && real[field as Field] !== undefined)
      return false;
  }
  for (const field in claimed) {
    const value = claimed[field as Field];
    if (!IS_FIELD.has(field) || value === real[field as Field] || (value === undefined && row.isPartial)) continue;
    if (!(value instanceof Date && isSameTime(value, real[field as Field] as Timestamp | undefined))) return false;
  }
  return true;
}

function isSameTime(a: Timestamp, b: Timestamp | undefined): boolean {
  return a.getTime() === b?.getTime() && a.extraNanoseconds === b.extraNanoseconds;
}
