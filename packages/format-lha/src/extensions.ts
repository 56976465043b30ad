import { viewOf } from "@raft-archive/kit";

/** The kinds of extension that are understood. */
export const Extension = {
  headerCrc: 0x00,
  fileName: 0x01,
  directory: 0x02,
  comment: 0x3f,
  dosAttributes: 0x40,
  /** Creation, change and access, of eight bytes each. */
  windowsTimes: 0x41,
  /** The stored and the true size, of eight bytes each. */
  sizes: 0x42,
  utf16FileName: 0x44,
  utf16Directory: 0x45,
  codePage: 0x46,
  mode: 0x50,
  /** The group, then the user, of two bytes each. */
  ownerIds: 0x51,
  groupName: 0x52,
  userName: 0x53,
  unixTime: 0x54,
  amigaComment: 0x71,
} as const;

/** The optional fields of a header, by kind. */
export class Extensions {
  /** Where in the header its CRC lies, if it has one. */
  crcOffset?: number;

  readonly #fields = new Map<number, Uint8Array>();

  add(kind: number, data: Uint8Array, offset: number): void {
    if (kind === Extension.headerCrc && data.length >= 2) this.crcOffset = offset;
    if (data.length > 0) this.#fields.set(kind, data);
  }

  /** Level 0 has no extensions, but on Unix it ends with a version, a time, a mode, a user and a group. */
  addUnixTail(tail: Uint8Array): void {
    if (tail.length < 11 || tail[0] !== 0) return;
    this.#fields.set(Extension.unixTime, tail.subarray(1, 5));
    this.#fields.set(Extension.mode, tail.subarray(5, 7));
    this.#fields.set(Extension.ownerIds, Uint8Array.of(...tail.subarray(9, 11), ...tail.subarray(7, 9)));
  }

  bytes(kind: number): Uint8Array | undefined {
    return this.#fields.get(kind);
  }

  /** Undefined also for a field that is shorter than `length`. */
  view(kind: number, length: number): DataView | undefined {
    const data = this.#fields.get(kind);
    return data && data.length >= length ? viewOf(data) : undefined;
  }
}
