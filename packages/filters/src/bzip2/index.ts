import { type Filter, hasMagic } from "@raft-archive/core";
import { filterReader, filterWriter } from "@raft-archive/core/contract";

const BLOCK_MARK = "1AY&SY";
const END_MARK = "\x17rE8P\x90";

/** The filter for .bz2 files. */
export const bzip2: Filter = {
  name: "bzip2",
  description: "Block sorting with a CRC-32",
  extensions: [".bz2"],
  shorthands: { ".tbz2": ".tar", ".tbz": ".tar" },
  levels: [1, 9],
  bid(head) {
    if (!hasMagic(head, "BZh") || head[3] < 0x31 || head[3] > 0x39) return 0;
    return hasMagic(head, BLOCK_MARK, 4) || hasMagic(head, END_MARK, 4) ? 76 : 24;
  },
  loadReader: async () => filterReader((await import("./reader.ts")).readBzip2),
  loadWriter: async () => filterWriter((await import("./writer.ts")).writeBzip2),
};
