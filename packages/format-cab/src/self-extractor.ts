import type { Source } from "@raft-archive/core";
import { findEmbedded, viewOf } from "@raft-archive/kit";
import { HEADER_SIZE } from "./cabinet.ts";

const SIGNATURE = "MSCF\0\0\0\0";

export function findArchive(source: Source, reach?: number): Promise<number | undefined> {
  return findEmbedded(source, { magic: SIGNATURE, isStart: isPlausible }, reach);
}

function isPlausible(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_SIZE) return false;
  const header = viewOf(bytes);
  const size = header.getUint32(8, true);
  const filesOffset = header.getUint32(16, true);
  const version = header.getUint16(24, true);
  const fileCount = header.getUint16(28, true);
  return version === 0x0103 && filesOffset > HEADER_SIZE && filesOffset < size && fileCount > 0;
}
