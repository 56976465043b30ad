import { Readable } from "node:stream";
import type { FileSystemHost } from "@raft-archive/core/internal";
import { host } from "../system/host.ts";

export const fileSystemHost: FileSystemHost = {
  readableOf(chunks, { encoding, highWaterMark, signal }) {
    const options = { encoding: (encoding ?? undefined) as BufferEncoding, highWaterMark, signal };
    return Readable.from(chunks, { ...options, objectMode: false });
  },
  // Libraries pass what `path.resolve` gave them, which on Windows has a drive.
  withSlashes(path) {
    const [root, rest] = host.splitRoot(path);
    return root ? `/${rest}` : rest;
  },
};
