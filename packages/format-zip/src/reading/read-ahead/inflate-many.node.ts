import zlib from "node:zlib";
import type { Packed } from "./inflate-many.portable.ts";

const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);
const GZIP_TRAILER_LENGTH = 8;

/**
 * Inflates many entries in one trip to the thread pool, by framing them as the members of one gzip stream.
 * Setting up zlib costs more than inflating a typical source file. Sets each `content`, or none if one is damaged.
 */
export function inflateMany(entries: readonly Packed[]): Promise<void> {
  let [framedLength, total] = [0, 0];
  for (const { header, data } of entries) {
    framedLength += GZIP_HEADER.length + data.length + GZIP_TRAILER_LENGTH;
    total += header.size;
  }
  const framed = Buffer.allocUnsafe(framedLength);
  let at = 0;
  for (const { header, data } of entries) {
    framed.set(GZIP_HEADER, at);
    framed.set(data, at + GZIP_HEADER.length);
    at = framed.writeUInt32LE(header.crc, at + GZIP_HEADER.length + data.length);
    at = framed.writeUInt32LE(header.size, at);
  }
  // One byte to spare lets zlib see the end without a second buffer.
  const options = { chunkSize: Math.max(total + 1, zlib.constants.Z_MIN_CHUNK), maxOutputLength: total + 1 };
  return new Promise((resolve) => {
    zlib.gunzip(framed, options, (error, output) => {
      if (!error && output.length === total) shareOut(output, entries);
      resolve();
    });
  });
}

function shareOut({ buffer, byteOffset }: Uint8Array, entries: readonly Packed[]): void {
  let at = byteOffset;
  for (const entry of entries) {
    entry.content = new Uint8Array(buffer, at, entry.header.size);
    at += entry.header.size;
  }
}
