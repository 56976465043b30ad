import type { EncryptionMethod } from "@raft-archive/core";
import type { RecordValues } from "./values.ts";

/** A member of the zip that is being edited, whose central header stands but for the offset. */
export interface Copy {
  path: string;
  isDirectory: boolean;
  record: Uint8Array;
  offset: number;
}

/**
 * All that an entry's records say. Each step fills in its part: the description, then the packer, then the container.
 * `compressedSize` includes what encryption adds.
 */
export interface Member extends RecordValues {
  /** The name as text and with no slash at the end, by which two entries are told apart. */
  path: string;
  isUtf8: boolean;
  host: number;
  localFields: Uint8Array;
  centralFields: Uint8Array;
  method: number;
  /** The flags that belong to the method. */
  flags: number;
  encryption: EncryptionMethod | undefined;
  /** Whether the local header has a Zip64 field, or only keeps room for one until the size is known. */
  zip64: "no" | "room" | "yes";
}
