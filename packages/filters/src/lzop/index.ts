import { type Filter, hasMagic } from "@raft-archive/core";
import { filterReader, filterWriter } from "@raft-archive/core/contract";
import { MAGIC } from "./magic.ts";

// The rest of the magic is there to reveal a transfer in text mode, which the reader then names.
const SIGNATURE = MAGIC.slice(0, 4);

/** The filter for .lzo files. */
export const lzop: Filter = {
  name: "lzop",
  description: "LZO1X blocks with an Adler-32 or a CRC-32",
  extensions: [".lzo"],
  shorthands: { ".tzo": ".tar" },
  levels: [1, 9],
  bid: (head) => (hasMagic(head, MAGIC) ? 72 : hasMagic(head, SIGNATURE) ? 32 : 0),
  loadReader: async () => filterReader((await import("./reader.ts")).readLzop),
  loadWriter: async () => filterWriter((await import("./writer.ts")).writeLzop),
};
