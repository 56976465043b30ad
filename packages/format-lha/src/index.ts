import type { Format } from "@raft-archive/core";
import { formatReader } from "@raft-archive/core/contract";
import { bidOnSelfExtractor } from "@raft-archive/kit";
import { methodOf } from "./signature.ts";

/** Reads LHA and LZH archives. */
export const lha: Format = {
  name: "lha",
  description: "LHA and LZH",
  extensions: [".lzh", ".lha"],
  randomAccess: true,
  bid: (head) => (methodOf(head) ? 38 : 0),
  bidFurther: bidOnSelfExtractor(() => import("./self-extractor.ts")),
  loadReader: async () => formatReader((await import("./reader.ts")).readLha),
};
