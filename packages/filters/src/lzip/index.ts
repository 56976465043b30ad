import { type Filter, hasMagic } from "@raft-archive/core";
import { filterReader, filterWriter } from "@raft-archive/core/contract";

// A later version should be named as such, but text that starts with "LZIP" is no lzip file.
const FIRST_TEXT_BYTE = 0x09;

/** The filter for .lz files. */
export const lzip: Filter = {
  name: "lzip",
  description: "LZMA in members with a CRC-32",
  extensions: [".lz"],
  shorthands: { ".tlz": ".tar" },
  levels: [0, 9],
  bid: (head) => (hasMagic(head, "LZIP") && head[4] < FIRST_TEXT_BYTE ? 37 : 0),
  loadReader: async () => filterReader((await import("./reader.ts")).readLzip),
  loadWriter: async () => filterWriter((await import("./writer.ts")).writeLzip),
};
