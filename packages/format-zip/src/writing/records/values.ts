/** What the plainest form of an entry's records holds: a UTF-8 name, stored data, and no field but Zip64's. */
export interface RecordValues {
  name: Uint8Array;
  comment: Uint8Array;
  dosTime: number;
  dosDate: number;
  attributes: number;
  /** Whether the next three follow the data, and are zeros in the local header. */
  hasDescriptor: boolean;
  crc: number;
  compressedSize: number;
  size: number;
  /** Where the local header is. */
  offset: number;
}

export interface EndValues {
  count: number;
  directoryStart: number;
  directoryEnd: number;
  comment: Uint8Array;
}

/** Each record comes in new bytes, which the caller may change. */
export interface RecordEncoder {
  /** Sizes that do not fit are the mark that refers to a Zip64 field, which is left to the caller. */
  localHeader(values: RecordValues): Uint8Array;
  descriptor(values: RecordValues, wide: boolean): Uint8Array;
  /** With a Zip64 field if a size or the offset needs one. */
  centralHeader(values: RecordValues): Uint8Array;
  /** The end record, after Zip64's two where they are needed. */
  endRecords(values: EndValues): Uint8Array;
}
