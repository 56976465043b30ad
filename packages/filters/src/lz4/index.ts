import type { Filter } from "@raft-archive/core";
import { filterReader, filterWriter } from "@raft-archive/core/contract";
import { bidOnFrames, bidPastSkippable } from "../skippable.ts";
import { LZ4_MAGICS } from "./magics.ts";

/** The filter for .lz4 files. */
export const lz4: Filter = {
  name: "lz4",
  description: "LZ4 frames with an XXH32 checksum",
  extensions: [".lz4"],
  shorthands: { ".tlz4": ".tar" },
  levels: [1, 12],
  bid: (head) => bidOnFrames(head, LZ4_MAGICS),
  bidFurther: (source) => bidPastSkippable(source, LZ4_MAGICS),
  loadReader: async () => filterReader((await import("./reader.ts")).readLz4),
  loadWriter: async () => filterWriter((await import("./writer.ts")).writeLz4),
};
