import { type Format, hasMagic } from "@raft-archive/core";
import { formatReader } from "@raft-archive/core/contract";
import { bidOnSelfExtractor } from "@raft-archive/kit";

/** Reads Microsoft cabinets. */
export const cab: Format = {
  name: "cab",
  description: "Microsoft cabinet",
  extensions: [".cab"],
  // The four bytes after the signature are reserved, and nearly always zero.
  bid: (head) => (hasMagic(head, "MSCF") ? (hasMagic(head, "\0\0\0\0", 4) ? 64 : 32) : 0),
  bidFurther: bidOnSelfExtractor(() => import("./self-extractor.ts")),
  loadReader: async () => formatReader((await import("./reader.ts")).readCab),
};
