import { ArchiveError, type Source } from "@raft-archive/core";
import { paddingFor, uint32 } from "@raft-archive/kit";
import { RECORD, SECTOR_SIZE } from "../layout.ts";
import { decodeShortTime } from "../time.ts";

/** A stretch of the image, in bytes. */
export interface Span {
  start: number;
  size: number;
}

export interface DirectoryRecord extends Span {
  flags: number;
  isInterleaved: boolean;
  time?: Date;
  name: Uint8Array;
  /** What follows the name, which is where extensions keep their fields. */
  systemUse: Uint8Array;
}

/** Decodes the record that `bytes` begin with. `offset` is its place in the image. */
export function decodeRecord(bytes: Uint8Array, blockSize: number, offset: number): DirectoryRecord {
  const length = bytes[RECORD.length];
  const nameEnd = RECORD.name + bytes[RECORD.nameLength];
  if (!(length <= bytes.length && nameEnd > RECORD.name && nameEnd <= length)) {
    throw new ArchiveError("corrupt", "a directory record of the ISO image is damaged", { offset });
  }
  return {
    start: (uint32(bytes, RECORD.block) + bytes[RECORD.attributeBlocks]) * blockSize,
    size: uint32(bytes, RECORD.size),
    flags: bytes[RECORD.flags],
    isInterleaved: bytes[RECORD.interleaveGap] !== 0,
    time: decodeShortTime(bytes, RECORD.time),
    name: bytes.subarray(RECORD.name, nameEnd),
    systemUse: bytes.subarray(nameEnd + (nameEnd % 2), length),
  };
}

/** The "." record of the directory at `start`. */
export async function readOwnRecord(image: Source, start: number, blockSize: number): Promise<DirectoryRecord> {
  const [length] = await image.readAt(start, 1);
  return decodeRecord(await image.readAt(start, length), blockSize, start);
}

/** Each record of a directory. None crosses into the next sector; zeros fill the gap. */
export async function* readRecords(image: Source, directory: Span, blockSize: number): AsyncGenerator<DirectoryRecord> {
  const end = directory.start + directory.size;
  for (let start = directory.start; start < end; ) {
    const sector = await image.readAt(start, Math.min(paddingFor(start, SECTOR_SIZE) || SECTOR_SIZE, end - start));
    for (let at = 0; at < sector.length && sector[at] !== 0; at += sector[at]) {
      yield decodeRecord(sector.subarray(at), blockSize, start + at);
    }
    start += sector.length;
  }
}
