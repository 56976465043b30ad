import type { XxHash } from "@raft-archive/codecs/checksums/xxhash";
import { ArchiveError, type Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";

// The first byte.
const VERSION_MASK = 0xc0;
const VERSION_1 = 0x40;
const INDEPENDENT_BLOCKS = 0x20;
const HAS_BLOCK_CHECKSUMS = 0x10;
const HAS_CONTENT_SIZE = 0x08;
const HAS_CONTENT_CHECKSUM = 0x04;
const RESERVED = 0x02;
const HAS_DICTIONARY = 0x01;

/** By the second byte. */
const BLOCK_SIZES = new Map([
  [0x40, 64 * 1024],
  [0x50, 256 * 1024],
  [0x60, 1024 * 1024],
  [0x70, 4096 * 1024],
]);

export const WRITTEN_BLOCK_SIZE: number = 1024 * 1024;
/** Set in the size of a block that is not compressed. */
export const STORED = 0x8000_0000;

/** What follows a frame's magic number. */
export interface Descriptor {
  linked: boolean;
  hasBlockChecksums: boolean;
  hasContentChecksum: boolean;
  contentSize?: number;
  maxBlockSize: number;
}

export async function readDescriptor(source: Source, hash: XxHash): Promise<Descriptor> {
  const offset = source.position;
  const [flags = 0] = await source.peek(1);
  const length = 2 + (flags & HAS_CONTENT_SIZE ? 8 : 0) + (flags & HAS_DICTIONARY ? 4 : 0);
  const bytes = await source.read(length + 1);
  if (bytes[length] !== checkByte(bytes.subarray(0, length), hash)) {
    throw new ArchiveError("checksum", "checksum mismatch: the lz4 header is damaged", { offset });
  }
  const maxBlockSize = BLOCK_SIZES.get(bytes[1]);
  if ((flags & (VERSION_MASK | RESERVED)) !== VERSION_1 || !maxBlockSize) {
    throw new ArchiveError("unsupported", "the lz4 frame is of an unknown version", { offset });
  }
  // A dictionary is named here only as a hint. A block that really needs it fails with an error that says so.
  return {
    linked: !(flags & INDEPENDENT_BLOCKS),
    hasBlockChecksums: (flags & HAS_BLOCK_CHECKSUMS) !== 0,
    hasContentChecksum: (flags & HAS_CONTENT_CHECKSUM) !== 0,
    contentSize: flags & HAS_CONTENT_SIZE ? Number(viewOf(bytes).getBigUint64(2, true)) : undefined,
    maxBlockSize,
  };
}

/** Independent blocks of WRITTEN_BLOCK_SIZE, and a checksum of the content. */
export function encodeDescriptor(hash: XxHash): Uint8Array {
  const fields = Uint8Array.of(VERSION_1 | INDEPENDENT_BLOCKS | HAS_CONTENT_CHECKSUM, 0x60);
  return Uint8Array.of(...fields, checkByte(fields, hash));
}

function checkByte(fields: Uint8Array, hash: XxHash): number {
  return (hash.xxh32().update(fields).digest() >> 8) & 0xff;
}
