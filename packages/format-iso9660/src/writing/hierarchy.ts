import type { Sink, WriteContext } from "@raft-archive/core";
import { paddingFor, viewOf } from "@raft-archive/kit";
import { bothOrders, PARENT, RECORD, RECORD_FLAG, SECTOR_SIZE, SELF, sectorsFor } from "../layout.ts";
import { encodeShortTime } from "../time.ts";
import { type Identifier, Identifiers, JOLIET, PRIMARY } from "./names.ts";
import { announced, ContinuationAreas, type Field, fieldsOf } from "./rock-ridge.ts";
import type { Inode } from "./tree.ts";

const LONGEST_RECORD = 254;
const LARGEST_EXTENT = 2 ** 32 - SECTOR_SIZE;
const PATH_RECORD = { nameLength: 0, sector: 2, parent: 6, name: 8 } as const;
const MOST_PARENTS = 0xffff;
const SELF_NAME = Uint8Array.of(SELF);
const PARENT_NAME = Uint8Array.of(PARENT);

interface Directory {
  inode: Inode;
  identifier: Uint8Array;
  parent?: Directory;
  /** Its place in the path table, from 1. */
  number: number;
  members: Member[];
  sector: number;
  size: number;
}

interface Member extends Identifier {
  name: string;
  inode: Inode;
  directory?: Directory;
}

interface Place {
  sector: number;
  size: number;
  flags: number;
}

/** One of the image's two trees over the same contents: the primary one with Rock Ridge, or Joliet's. */
export class Hierarchy {
  readonly isJoliet: boolean;
  pathTableSize = 0;
  /** Level by level, as the path table wants them. */
  readonly #directories: Directory[];
  readonly #context: WriteContext;

  constructor(root: Inode, isJoliet: boolean, context: WriteContext) {
    this.isJoliet = isJoliet;
    this.#context = context;
    this.#directories = [{ inode: root, identifier: SELF_NAME, number: 1, members: [], sector: 0, size: 0 }];
  }

  /** Names every member and finds the directories below the root. It comes before all else. */
  async list(): Promise<void> {
    for (const directory of this.#directories) {
      this.#listMembers(directory);
      await this.#context.pace();
    }
    this.pathTableSize = this.#directories.reduce((sum, { identifier }) => sum + pathRecordSize(identifier), 0);
  }

  /** Gives each directory its sectors from `start` on, and returns the first that is left. */
  async place(start: number): Promise<number> {
    let next = start;
    for (const directory of this.#directories) {
      // Lengths do not depend on where things are, so a trial encoding measures them.
      const { records, continuation } = this.#encode(directory, 0);
      directory.sector = next;
      directory.size = records.length * SECTOR_SIZE;
      next += records.length + continuation.length;
      await this.#context.pace();
    }
    return next;
  }

  /** The root as a volume descriptor holds it. */
  rootRecord(): Uint8Array {
    const [root] = this.#directories;
    return encodeRecord(
      new Uint8Array(recordLength(SELF_NAME, [])),
      SELF_NAME,
      placeOf(root),
      this.#timeOf(root.inode),
      [],
    );
  }

  pathTable(littleEndian: boolean): Uint8Array {
    const table = new Uint8Array(sectorsFor(this.pathTableSize) * SECTOR_SIZE);
    const view = viewOf(table);
    let at = 0;
    for (const { identifier, sector, parent } of this.#directories) {
      const parentNumber = parent?.number ?? 1;
      if (parentNumber > MOST_PARENTS) {
        const message = "too many directories for the path table: systems that rely on it will not find them all";
        this.#context.warnOnce("path-table-overflow", message);
      }
      table[at + PATH_RECORD.nameLength] = identifier.length;
      view.setUint32(at + PATH_RECORD.sector, sector, littleEndian);
      view.setUint16(at + PATH_RECORD.parent, Math.min(parentNumber, MOST_PARENTS), littleEndian);
      table.set(identifier, at + PATH_RECORD.name);
      at += pathRecordSize(identifier);
    }
    return table;
  }

  async writeDirectories(sink: Sink, contentSector: number): Promise<void> {
    for (const directory of this.#directories) {
      const { records, continuation } = this.#encode(directory, contentSector);
      await sink.writeAll(records.concat(continuation));
      await this.#context.pace();
    }
  }

  #listMembers(parent: Directory): void {
    const identifiers = new Identifiers(this.isJoliet ? JOLIET : PRIMARY);
    for (const [name, inode] of parent.inode.children ?? []) {
      // Joliet would show a link or a device as an empty file.
      if (this.isJoliet && !inode.children && inode.entry.type !== "file") continue;
      parent.members.push({ name, inode, ...identifiers.assign(name, inode.children !== undefined) });
    }
    parent.members.sort((a, b) => (a.sortKey < b.sortKey ? -1 : 1));
    for (const member of parent.members) {
      if (!member.inode.children) continue;
      const number = this.#directories.length + 1;
      member.directory = {
        inode: member.inode,
        identifier: member.bytes,
        parent,
        number,
        members: [],
        sector: 0,
        size: 0,
      };
      this.#directories.push(member.directory);
    }
  }

  /** A directory's sectors, and those of its continuation areas. */
  #encode(directory: Directory, contentSector: number): { records: Uint8Array[]; continuation: Uint8Array[] } {
    const areas = new ContinuationAreas(directory.sector + directory.size / SECTOR_SIZE);
    const records: Uint8Array[] = [];
    let used = SECTOR_SIZE;
    const add = (identifier: Uint8Array, place: Place, inode: Inode, name?: string): void => {
      const time = this.#timeOf(inode);
      let fields: Field[] = this.isJoliet ? [] : fieldsOf(inode, time, name);
      if (!this.isJoliet && !directory.parent && identifier === SELF_NAME) fields = announced(fields);
      const own = areas.fit(fields, LONGEST_RECORD - fieldsStart(identifier));
      const length = recordLength(identifier, own);
      if (used + length > SECTOR_SIZE) {
        records.push(new Uint8Array(SECTOR_SIZE));
        used = 0;
      }
      encodeRecord(records[records.length - 1].subarray(used, used + length), identifier, place, time, own);
      used += length;
    };

    const parent = directory.parent ?? directory;
    add(SELF_NAME, placeOf(directory), directory.inode);
    add(PARENT_NAME, placeOf(parent), parent.inode);
    for (const { bytes, name, inode, directory: child } of directory.members) {
      for (const place of child ? [placeOf(child)] : extentsOf(inode, contentSector)) add(bytes, place, inode, name);
    }
    return { records, continuation: areas.sectors };
  }

  #timeOf({ entry }: Inode): Date {
    return entry.mtime ?? this.#context.defaultTime;
  }
}

function placeOf({ sector, size }: Directory): Place {
  return { sector, size, flags: RECORD_FLAG.directory };
}

function extentsOf({ entry, sector }: Inode, contentSector: number): Place[] {
  const { size = 0 } = entry;
  const extents: Place[] = [];
  for (let offset = 0; offset === 0 || offset < size; offset += LARGEST_EXTENT) {
    extents.push({
      sector: contentSector + sector + offset / SECTOR_SIZE,
      size: Math.min(LARGEST_EXTENT, size - offset),
      flags: size - offset > LARGEST_EXTENT ? RECORD_FLAG.moreExtents : 0,
    });
  }
  return extents;
}

const roundedToEven = (length: number): number => length + paddingFor(length, 2);
const pathRecordSize = (identifier: Uint8Array): number => roundedToEven(PATH_RECORD.name + identifier.length);
const fieldsStart = (identifier: Uint8Array): number => roundedToEven(RECORD.name + identifier.length);
const recordLength = (identifier: Uint8Array, fields: number[]): number =>
  roundedToEven(fieldsStart(identifier) + fields.length);

/** Fills `record`, which has the right length and holds zeros. */
function encodeRecord(
  record: Uint8Array,
  identifier: Uint8Array,
  place: Place,
  time: Date,
  fields: number[],
): Uint8Array {
  record[RECORD.length] = record.length;
  record.set(bothOrders(place.sector), RECORD.block);
  record.set(bothOrders(place.size), RECORD.size);
  record.set(encodeShortTime(time), RECORD.time);
  record[RECORD.flags] = place.flags;
  record.set(bothOrders(1, 2), RECORD.volumeNumber);
  record[RECORD.nameLength] = identifier.length;
  record.set(identifier, RECORD.name);
  record.set(fields, fieldsStart(identifier));
  return record;
}
