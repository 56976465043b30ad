import { hasKernel, crc32 as portableCrc32 } from "./crc32.portable.ts";

/** Loading node:zlib takes longer than checking this much without it, and most commands need no more. */
let bytesBeforeZlib = 64 * 1024;
let zlibCrc32: ((bytes: Uint8Array, previous: number) => number) | undefined;

/** The CRC-32 of gzip and zip, unsigned. Pass the last result to continue over more bytes. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  // zlib.crc32 restarts from 0 when given an empty array that has no buffer.
  if (bytes.length === 0) return previous >>> 0;
  if (hasKernel()) return portableCrc32(bytes, previous);
  if (!zlibCrc32) {
    bytesBeforeZlib -= bytes.length;
    if (bytesBeforeZlib > 0) return portableCrc32(bytes, previous);
    // Both came with Node 20.16 or just before.
    zlibCrc32 = process.getBuiltinModule?.("node:zlib").crc32 ?? portableCrc32;
  }
  return zlibCrc32(bytes, previous);
}
