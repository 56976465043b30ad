import { type Filter, hasMagic } from "@raft-archive/core";
import { filterReader, filterWriter } from "@raft-archive/core/contract";

/** The filter for .gz files. */
export const gzip: Filter = {
  name: "gzip",
  description: "Deflate with a CRC-32",
  extensions: [".gz"],
  shorthands: { ".tgz": ".tar", ".cpgz": ".cpio" },
  levels: [0, 9],
  bid: (head) => (hasMagic(head, "\x1f\x8b\x08") || (head.length === 2 && hasMagic(head, "\x1f\x8b")) ? 24 : 0),
  loadReader: () => import("./reader.ts").then(({ readGzip, seeking }) => filterReader(readGzip, seeking)),
  loadWriter: () => import("./writer.ts").then(({ writeGzip, indexing }) => filterWriter(writeGzip, indexing)),
};
