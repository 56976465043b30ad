// Sizes and offsets from ECMA-119, which is ISO 9660, and from Rock Ridge (IEEE P1281 and P1282).

export const SECTOR_SIZE = 2048;
export const FIRST_DESCRIPTOR_SECTOR = 16;
export const SIGNATURE = "CD001";

export const DESCRIPTOR_TYPE = { boot: 0, primary: 1, supplementary: 2, terminator: 255 } as const;

/** The width of the system's and the volume's name in a descriptor. */
export const NAME_WIDTH = 32;

/** Offsets in a volume descriptor. */
export const DESCRIPTOR = {
  type: 0,
  signature: 1,
  version: 6,
  systemName: 8,
  volumeName: 40,
  blockCount: 80,
  escapes: 88,
  volumesInSet: 120,
  volumeNumber: 124,
  blockSize: 128,
  pathTableSize: 132,
  littleEndianPathTable: 140,
  bigEndianPathTable: 148,
  root: 156,
  credits: 190,
  created: 813,
  modified: 830,
  expires: 847,
  effective: 864,
  structureVersion: 881,
} as const;

/** Offsets in a directory record. */
export const RECORD = {
  length: 0,
  attributeBlocks: 1,
  block: 2,
  size: 10,
  time: 18,
  flags: 25,
  interleaveGap: 27,
  volumeNumber: 28,
  nameLength: 32,
  name: 33,
} as const;

export const RECORD_FLAG = { directory: 0x02, associated: 0x04, moreExtents: 0x80 } as const;

/** The one-byte names of "." and "..". */
export const SELF = 0;
export const PARENT = 1;

/** A Rock Ridge field starts with two letters, its length and a version. */
export const FIELD_HEADER_SIZE = 4;

/** Flags of a name, of a link's target, and of each part of that target. */
export const NAME_FLAG = { continues: 0x01, current: 0x02, parent: 0x04, root: 0x08 } as const;

/** The times that a TF field can hold, in the order of their flags. */
export const TIME_FIELDS = ["birthtime", "mtime", "atime", "ctime"] as const;

export function sectorsFor(length: number): number {
  return Math.ceil(length / SECTOR_SIZE);
}

/** Numbers are stored in both byte orders. Only the first, little-endian half is read: writers get that one right. */
export function bothOrders(value: number, width: 2 | 4 = 4): number[] {
  const low = value & 0xff;
  const second = (value >>> 8) & 0xff;
  if (width === 2) return [low, second, second, low];
  const third = (value >>> 16) & 0xff;
  return [low, second, third, value >>> 24, value >>> 24, third, second, low];
}
