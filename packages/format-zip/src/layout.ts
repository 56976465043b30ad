// The numbers of PKWARE's APPNOTE.TXT that reading and writing share. All fields are little-endian.

export const SIGNATURE = {
  local: 0x04034b50,
  central: 0x02014b50,
  end: 0x06054b50,
  zip64End: 0x06064b50,
  zip64Locator: 0x07064b50,
  /** Also opens the first volume of a split archive. */
  descriptor: 0x08074b50,
  /** Opens an archive that was to be split and fitted into one volume. */
  unsplit: 0x30304b50,
  directorySignature: 0x05054b50,
} as const;

/** The fixed part of each record. */
export const LENGTH = { local: 30, central: 46, end: 22, zip64End: 56, zip64Locator: 20 } as const;

export const FLAG = {
  encrypted: 0x0001,
  lzmaEndMarker: 0x0002,
  implodeLargeWindow: 0x0002,
  implodeLiteralTree: 0x0004,
  /** The bits whose meaning depends on the method. */
  ofMethod: 0x0006,
  /** The checksum and the sizes follow the data. */
  descriptor: 0x0008,
  strongEncryption: 0x0040,
  utf8: 0x0800,
  encryptedDirectory: 0x2000,
} as const;

export const METHOD = { stored: 0, deflate: 8, aes: 99 } as const;

/** The methods that can be read, as an entry's `compression` names them, and the version of zip that each needs. */
export const METHODS: Readonly<Record<number, { name: string; version: number } | undefined>> = {
  0: { name: "stored", version: 20 },
  1: { name: "shrink", version: 20 },
  2: { name: "reduce", version: 20 },
  3: { name: "reduce", version: 20 },
  4: { name: "reduce", version: 20 },
  5: { name: "reduce", version: 20 },
  6: { name: "implode", version: 20 },
  8: { name: "deflate", version: 20 },
  9: { name: "deflate64", version: 21 },
  12: { name: "bzip2", version: 46 },
  14: { name: "lzma", version: 63 },
  20: { name: "zstd", version: 63 },
  93: { name: "zstd", version: 63 },
  95: { name: "xz", version: 63 },
  98: { name: "ppmd", version: 63 },
};

export const VERSION = { plain: 20, zip64: 45, aes: 51, specification: 63 } as const;

export const AES: {
  /** By the strength that the AES field states. */
  readonly saltLengths: Readonly<Record<number, number | undefined>>;
  readonly checkLength: number;
  readonly macLength: number;
  /** AE-2 leaves the CRC out, as it would give away a short file's content. */
  readonly versionWithoutCrc: number;
} = { saltLengths: { 1: 8, 2: 12, 3: 16 }, checkLength: 2, macLength: 10, versionWithoutCrc: 2 };

export const TRADITIONAL_PREAMBLE_LENGTH = 12;

/** The ids of extra fields. */
export const FIELD = {
  zip64: 0x0001,
  ntfsTimes: 0x000a,
  pkwareUnix: 0x000d,
  unixTimes: 0x5455,
  oldUnix: 0x5855,
  unicodeComment: 0x6375,
  /** libarchive's copy, in the local header, of what only the central directory holds. */
  localAttributes: 0x6c78,
  unicodePath: 0x7075,
  asiUnix: 0x756e,
  shortOwner: 0x7855,
  owner: 0x7875,
  aes: 0x9901,
  /** Microsoft's room for a header to grow into. */
  padding: 0xa220,
  /** Android's: the number that the data's offset is a multiple of, and then the zeros that make it so. */
  alignment: 0xd935,
} as const;

export const HOST = { dos: 0, unix: 3, beos: 16, macos: 19, atheos: 30 } as const;

export const DOS = { readOnly: 0x01, hidden: 0x02, system: 0x04, volumeLabel: 0x08, directory: 0x10 } as const;

export const SLASH = 0x2f;
export const BACKSLASH = 0x5c;

/** A field with this value stands for one in a Zip64 record. */
export const FULL_16 = 0xffff;
export const FULL_32 = 0xffffffff;

/** Where 32-bit sizes and offsets start again from zero, in archives written without Zip64. */
export const WRAP: number = 2 ** 32;
