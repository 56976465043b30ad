import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { hasMagic, type Source } from "@raft-archive/core";
import { findEmbedded, uint16, uint32 } from "@raft-archive/kit";
import { MAGIC, RAR4_SIGNATURE, RAR5_SIGNATURE } from "./magic.ts";

const RAR4_MAIN_HEADER_SIZE = 13;

export function findArchive(source: Source, reach?: number): Promise<number | undefined> {
  return findEmbedded(source, { magic: MAGIC, isStart: beginsArchive }, reach);
}

/** Only the real signature has a valid header after it. */
function beginsArchive(bytes: Uint8Array): boolean {
  const isRar4 = hasMagic(bytes, RAR4_SIGNATURE);
  const header = bytes.subarray((isRar4 ? RAR4_SIGNATURE : RAR5_SIGNATURE).length);
  if (header.length < 8) return false;
  if (isRar4) {
    const ends = [RAR4_MAIN_HEADER_SIZE, uint16(header, 5)];
    const crc = uint16(header, 0);
    return header[2] === 0x73 && ends.some((end) => (crc32(header.subarray(2, end)) & 0xffff) === crc);
  }
  const end = header[4] < 0x80 ? 5 + header[4] : 6 + (header[4] & 0x7f) + (header[5] << 7);
  return hasMagic(bytes, RAR5_SIGNATURE) && crc32(header.subarray(4, end)) === uint32(header, 0);
}
