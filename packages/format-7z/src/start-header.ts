import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError } from "@raft-archive/core";
import { isAllZero } from "@raft-archive/core/contract";
import { checksumMismatch, viewOf } from "@raft-archive/kit";
import { SIGNATURE } from "./layout.ts";

export const START_HEADER_SIZE = 32;

const MAJOR_VERSION = 6;
const MINOR_VERSION = 7;
const OWN_CRC = 8;
const HEADER_OFFSET = 12;
const HEADER_SIZE = 20;
const HEADER_CRC = 28;

const WRITTEN_MINOR_VERSION = 4;

/** Where the header lies. Like every offset in 7z, this one is counted from the end of the start header. */
export interface StartHeader {
  offset: number;
  size: number;
  crc: number;
}

export function parseStartHeader(bytes: Uint8Array): StartHeader {
  if (bytes[MAJOR_VERSION] !== 0) {
    throw new ArchiveError(
      "unsupported",
      `7z version ${bytes[MAJOR_VERSION]}.${bytes[MINOR_VERSION]} is not supported`,
    );
  }
  if (isAllZero(bytes.subarray(OWN_CRC))) {
    throw new ArchiveError("truncated", "the archive was never finished: its start header is blank", {
      hint: "The program that wrote it was interrupted, or is still running.",
    });
  }
  if (!isIntact(bytes)) throw checksumMismatch("the start header");
  const view = viewOf(bytes);
  return {
    offset: Number(view.getBigUint64(HEADER_OFFSET, true)),
    size: Number(view.getBigUint64(HEADER_SIZE, true)),
    crc: view.getUint32(HEADER_CRC, true),
  };
}

export function encodeStartHeader({ offset, size, crc }: StartHeader): Uint8Array {
  const bytes = Uint8Array.from({ length: START_HEADER_SIZE }, (_, i) => SIGNATURE.charCodeAt(i) || 0);
  const view = viewOf(bytes);
  bytes[MINOR_VERSION] = WRITTEN_MINOR_VERSION;
  view.setBigUint64(HEADER_OFFSET, BigInt(offset), true);
  view.setBigUint64(HEADER_SIZE, BigInt(size), true);
  view.setUint32(HEADER_CRC, crc, true);
  view.setUint32(OWN_CRC, crc32(bytes.subarray(HEADER_OFFSET)), true);
  return bytes;
}

export function isIntact(bytes: Uint8Array): boolean {
  if (bytes.length < START_HEADER_SIZE) return false;
  return viewOf(bytes).getUint32(OWN_CRC, true) === crc32(bytes.subarray(HEADER_OFFSET));
}
