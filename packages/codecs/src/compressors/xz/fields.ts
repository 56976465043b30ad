// The small pieces of the .xz file format that reading and writing share.
import { ArchiveError } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { encodeLatin1, paddingFor } from "@raft-archive/kit";
import { crc32 } from "../../checksums/crc32/index.ts";
import { uint32Bytes } from "../../machinery/numbers/index.ts";

export const HEADER_MAGIC = "\xfd7zXZ\0";
const FOOTER_MAGIC = "YZ";
/** Every part of a stream is padded to a multiple of this. */
export const ALIGNMENT = 4;
/** Stands where the next block's header size would. */
export const INDEX_INDICATOR = 0;
export const LZMA2_FILTER = 0x21;
const LONGEST_NUMBER = 9;

// A block header's flags.
export const HAS_CODED_SIZE = 0x40;
export const HAS_SIZE = 0x80;

/** What the index says of a block. */
export interface BlockRecord {
  /** The block's header, data and check, without its padding. */
  unpaddedSize: number;
  size: number;
}

export function damaged(cause: string, offset?: number): ArchiveError {
  return new ArchiveError("corrupt", `the xz data is damaged: ${cause}`, { offset });
}

export function mismatch(part: string, offset: number): ArchiveError {
  return new ArchiveError("checksum", `checksum mismatch: the xz ${part} is damaged`, { offset });
}

export function withCrc(bytes: Uint8Array): Uint8Array {
  return concat([bytes, uint32Bytes(crc32(bytes))]);
}

/** A number is seven bits a byte, lowest first. The top bit says that more follow. */
export function numberBytes(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value % 0x80), ...numberBytes(Math.floor(value / 0x80))];
}

export function parseNumber(bytes: Uint8Array): { value: number; length: number } {
  let value = 0;
  for (let i = 0; i < Math.min(bytes.length, LONGEST_NUMBER) && (i === 0 || bytes[i] !== 0); i++) {
    value += (bytes[i] & 0x7f) * 0x80 ** i;
    if (bytes[i] < 0x80) return { value, length: i + 1 };
  }
  throw damaged("a number is not valid");
}

/** The twelve bytes that end a stream. `flags` are the two of its header. */
export function streamFooter(flags: Uint8Array, indexSize: number): Uint8Array {
  const fields = concat([uint32Bytes(indexSize / ALIGNMENT - 1), flags]);
  return concat([uint32Bytes(crc32(fields)), fields, encodeLatin1(FOOTER_MAGIC)]);
}

export function indexAndFooter(flags: Uint8Array, records: readonly BlockRecord[]): Uint8Array {
  const numbers = [records.length, ...records.flatMap(({ unpaddedSize, size }) => [unpaddedSize, size])];
  const index = sealed([INDEX_INDICATOR, ...numbers.flatMap(numberBytes)]);
  return concat([index, streamFooter(flags, index.length)]);
}

/** Pads `bytes` and adds their CRC-32. */
export function sealed(bytes: readonly number[]): Uint8Array {
  return withCrc(concat([Uint8Array.from(bytes), new Uint8Array(paddingFor(bytes.length, ALIGNMENT))]));
}
