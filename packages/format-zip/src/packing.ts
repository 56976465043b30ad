// What the reader hands to the writer, through core, when a zip is rewritten.
import type { Chunks, Entry } from "@raft-archive/core";
import { FLAG } from "./layout.ts";
import { encryptionOverhead, type Header, methodOf, statesCrc } from "./reading/header.ts";
import { hasOnlyDosTime, setTimes } from "./reading/times.ts";

/** How a member's data is compressed. The data that goes with it is already decrypted. */
export class Packing {
  /** The central header, which a listing may show. */
  readonly header: Header;

  constructor(header: Header) {
    this.header = header;
  }

  get method(): number {
    return methodOf(this.header);
  }

  /** Those of the header's flags that belong to the method. */
  get flags(): number {
    return this.header.flags & FLAG.ofMethod;
  }

  /** Undefined where AES has left it out. */
  get crc(): number | undefined {
    return statesCrc(this.header) ? this.header.crc : undefined;
  }

  get packedSize(): number {
    return Math.max(this.header.compressedSize - encryptionOverhead(this.header), 0);
  }

  /** The DOS time as it stands, if `mtime` is still the member's own. Encoding it again would move it to this zone. */
  clockFor(mtime: Date | undefined): Clock | undefined {
    const read: Entry = { path: "", type: "file" };
    setTimes(read, this.header);
    if (read.mtime?.getTime() !== mtime?.getTime()) return undefined;
    const { dosDate, dosTime } = this.header;
    return { dosDate, dosTime, isAlone: hasOnlyDosTime(this.header) };
  }
}

export interface Clock {
  dosDate: number;
  dosTime: number;
  /** True if no field told the zone, so that none may be made up. */
  isAlone: boolean;
}

/** What a zip holds besides its entries. */
export interface Surroundings {
  comment: Uint8Array;
  lead?: Lead;
  /** Whether the targets of links were encrypted. It is known once the encryption has been asked for. */
  hidesLinks?: boolean;
  /** Names in an unknown code page, by the path that each was read as. It grows as entries are read. */
  legacyNames: Map<string, LegacyName>;
}

/** The launch script or program before the first entry. */
export interface Lead {
  isScript: boolean;
  /** The name of the file that it leads. */
  ownerName?: string;
  chunks(): Chunks;
}

export interface LegacyName {
  bytes: Uint8Array;
  /** Readers choose the code page by the system that made the entry. */
  host: number;
}
