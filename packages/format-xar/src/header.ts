import { ArchiveError, encodeText, hasMagic, type Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";

// Numbers are big-endian.
const MAGIC = "xar!";
const HEADER_SIZE = 4;
const VERSION = 6;
const TABLE_STORED_SIZE = 8;
const TABLE_SIZE = 16;
const CHECKSUM_KIND = 24;
const FIXED_SIZE = 28;

const SHA1_KIND = 1;

/** What the header says of the table of contents, which follows it. */
interface Header {
  storedSize: number;
  size: number;
  /** Writers disagree on the numbers past MD5's, so the algorithm is taken from the table. */
  hasChecksum: boolean;
}

export async function readHeader(source: Source): Promise<Header> {
  const bytes = await source.read(FIXED_SIZE);
  const view = viewOf(bytes);
  const headerSize = view.getUint16(HEADER_SIZE);
  if (!hasMagic(bytes, MAGIC) || headerSize < FIXED_SIZE) throw new ArchiveError("corrupt", "the header is damaged");
  const version = view.getUint16(VERSION);
  if (version > 1) throw new ArchiveError("unsupported", `xar version ${version} is not supported`);
  await source.skip(headerSize - FIXED_SIZE);
  return {
    storedSize: Number(view.getBigUint64(TABLE_STORED_SIZE)),
    size: Number(view.getBigUint64(TABLE_SIZE)),
    hasChecksum: view.getUint32(CHECKSUM_KIND) !== 0,
  };
}

export function encodeHeader(storedSize: number, size: number): Uint8Array {
  const bytes = new Uint8Array(FIXED_SIZE);
  const view = viewOf(bytes);
  bytes.set(encodeText(MAGIC));
  view.setUint16(HEADER_SIZE, FIXED_SIZE);
  view.setUint16(VERSION, 1);
  view.setBigUint64(TABLE_STORED_SIZE, BigInt(storedSize));
  view.setBigUint64(TABLE_SIZE, BigInt(size));
  view.setUint32(CHECKSUM_KIND, SHA1_KIND);
  return bytes;
}
