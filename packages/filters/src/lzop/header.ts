import { adler32 } from "@raft-archive/codecs/checksums/adler32";
import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError, hasMagic, type Source } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { encodeLatin1, viewOf } from "@raft-archive/kit";
import { MAGIC } from "./magic.ts";

// The header's flags.
const CONTENT_ADLER32 = 0x0001;
const COMPRESSED_ADLER32 = 0x0002;
const HAS_EXTRA_FIELD = 0x0040;
const CONTENT_CRC32 = 0x0100;
const COMPRESSED_CRC32 = 0x0200;
const HAS_FILTER = 0x0800;
const HEADER_CRC32 = 0x1000;
const RESERVED = 0x000f_c000;
const MADE_ON_UNIX = 0x0300_0000;

/** This version added the fields for the version needed, the level and the high half of the time. */
const LONG_HEADER_VERSION = 0x0940;
const NEWEST_VERSION = 0x1040;
const LIBRARY_VERSION = 0x20a0;
const CRC32_VERSION = 0x1001;

// Three compressors for the one LZO1X bitstream.
const FAST_METHOD = 1;
const BEST_METHOD = 3;
const LONGEST_DELTA = 16;

export type Checksum = (bytes: Uint8Array, previous?: number) => number;

export interface Header {
  /** The checksums that each block has of its content, in their order. */
  contentChecksums: Checksum[];
  /** Those of its compressed bytes, which a stored block leaves out. */
  compressedChecksums: Checksum[];
  /** If not 0, each byte was stored as its difference from the one this far before it. */
  deltaDistance: number;
}

export async function readHeader(source: Source): Promise<Header> {
  const offset = source.position;
  if (!hasMagic(await source.read(MAGIC.length), MAGIC)) {
    const hint = "The file may have been transferred in text mode.";
    throw new ArchiveError("corrupt", "the lzop magic number is damaged", { offset, hint });
  }
  const fields: Uint8Array[] = [];
  const readField = async (length: number): Promise<number> => {
    fields.push(await source.read(length));
    return fields[fields.length - 1].reduce((value, byte) => value * 256 + byte, 0);
  };
  const long = (await readField(2)) >= LONG_HEADER_VERSION;
  await readField(2); // The library's version.
  const versionNeeded = long ? await readField(2) : 0;
  const method = await readField(1);
  if (long) await readField(1); // The level.
  const flags = await readField(4);
  const deltaDistance = flags & HAS_FILTER ? await readField(4) : 0;
  await readField(long ? 12 : 8); // The mode and the time.
  await readField(await readField(1)); // The name.
  const checksum = flags & HEADER_CRC32 ? crc32 : adler32;
  await verifyHeader(checksum(concat(fields)), source);
  if (flags & HAS_EXTRA_FIELD) await skipExtraField(source, checksum);

  const unsupported = (what: string): ArchiveError =>
    new ArchiveError("unsupported", `the lzop file needs ${what}, which is not supported`, { offset });
  if (versionNeeded > NEWEST_VERSION || flags & RESERVED) throw unsupported("a version after 1.04");
  if (method < FAST_METHOD || method > BEST_METHOD) throw unsupported(`compression method ${method}`);
  if (deltaDistance > LONGEST_DELTA) throw unsupported(`filter ${deltaDistance}`);
  return {
    contentChecksums: checksumsOf(flags & CONTENT_ADLER32, flags & CONTENT_CRC32),
    compressedChecksums: checksumsOf(flags & COMPRESSED_ADLER32, flags & COMPRESSED_CRC32),
    deltaDistance,
  };
}

function checksumsOf(adlerFlag: number, crcFlag: number): Checksum[] {
  return [...(adlerFlag ? [adler32] : []), ...(crcFlag ? [crc32] : [])];
}

async function skipExtraField(source: Source, checksum: Checksum): Promise<void> {
  const length = await source.read(4);
  let sum = checksum(length);
  for await (const chunk of source.chunks(viewOf(length).getUint32(0))) sum = checksum(chunk, sum);
  await verifyHeader(sum, source);
}

async function verifyHeader(sum: number, source: Source): Promise<void> {
  const offset = source.position;
  if (sum !== (await readUint32(source))) {
    throw new ArchiveError("checksum", "checksum mismatch: the lzop header is damaged", { offset });
  }
}

export async function readUint32(source: Source): Promise<number> {
  return viewOf(await source.read(4)).getUint32(0);
}

/** Announces a CRC-32 for each block. No name and no time, so that the same input gives the same bytes anywhere. */
export function encodeHeader(level: number): Uint8Array {
  const fields = new Uint8Array(29);
  const view = viewOf(fields);
  view.setUint16(0, NEWEST_VERSION);
  view.setUint16(2, LIBRARY_VERSION);
  view.setUint16(4, CRC32_VERSION);
  view.setUint8(6, FAST_METHOD);
  view.setUint8(7, level);
  view.setUint32(8, MADE_ON_UNIX | HEADER_CRC32 | CONTENT_CRC32);
  view.setUint32(12, 0o100644);
  view.setUint32(25, crc32(fields.subarray(0, 25)));
  return concat([encodeLatin1(MAGIC), fields]);
}
