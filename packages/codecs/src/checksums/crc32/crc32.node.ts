import zlib from "node:zlib";
import { crc32 as portableCrc32 } from "./crc32.portable.ts";

/** The CRC-32 of gzip and zip, unsigned. Pass the last result to continue over more bytes. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  // zlib.crc32 came with Node 20.15, and restarts from 0 when given an empty array that has no buffer.
  return typeof zlib.crc32 === "function" && bytes.length > 0
    ? zlib.crc32(bytes, previous)
    : portableCrc32(bytes, previous);
}
