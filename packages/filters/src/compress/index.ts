import { type Filter, hasMagic } from "@raft-archive/core";
import { filterReader, filterWriter } from "@raft-archive/core/contract";

/** The filter for .Z files. */
export const compress: Filter = {
  name: "compress",
  description: "LZW, as Unix compress writes it; no checksum",
  extensions: [".Z"],
  shorthands: { ".taz": ".tar" },
  levels: [1, 9],
  bid: (head) => (hasMagic(head, "\x1f\x9d") ? 16 : 0),
  loadReader: async () => filterReader((await import("./reader.ts")).readCompress),
  loadWriter: async () => filterWriter((await import("./writer.ts")).writeCompress),
};
