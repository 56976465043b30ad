import { type Filter, hasMagic } from "@raft-archive/core";
import { filterReader, filterWriter } from "@raft-archive/core/contract";

/** The filter for .xz files. */
export const xz: Filter = {
  name: "xz",
  description: "LZMA2 in indexed blocks with a CRC-64",
  extensions: [".xz"],
  shorthands: { ".txz": ".tar" },
  levels: [0, 9],
  bid: (head) => (hasMagic(head, "\xfd7zXZ\0".slice(0, Math.max(head.length, 3))) ? 48 : 0),
  loadReader: () => import("./reader.ts").then(({ readXz, seeking }) => filterReader(readXz, seeking)),
  loadWriter: async () => filterWriter((await import("./writer.ts")).writeXz),
};
