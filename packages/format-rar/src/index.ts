import { type Format, hasMagic } from "@raft-archive/core";
import { formatReader } from "@raft-archive/core/contract";
import { bidOnSelfExtractor } from "@raft-archive/kit";

// The version bytes are left out and RAR 1.4 is claimed, so that the reader can name what it does not read.
const SIGNATURES = ["Rar!\x1a", "RE~^"];

/** Reads RAR archives. */
export const rar: Format = {
  name: "rar",
  description: "RAR 2 to 7, with volumes and passwords",
  extensions: [".rar", ".cbr"],
  randomAccess: true,
  bid: (head) => 8 * (SIGNATURES.find((signature) => hasMagic(head, signature))?.length ?? 0),
  bidFurther: bidOnSelfExtractor(() => import("./self-extractor.ts")),
  loadReader: async () => formatReader((await import("./reader.ts")).readRar),
};
