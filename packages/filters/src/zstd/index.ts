import type { Filter } from "@raft-archive/core";
import { filterReader, filterWriter } from "@raft-archive/core/contract";
import { bidOnFrames, bidPastSkippable } from "../skippable.ts";
import { ZSTD_MAGICS } from "./magics.ts";

// Skippable frames with nothing known behind them are an empty or a damaged file, and somebody has to say which.
const SKIPPABLE_ALONE = 31;

/** The filter for .zst files. */
export const zstd: Filter = {
  name: "zstd",
  description: "Zstandard with an XXH64 checksum",
  extensions: [".zst", ".zstd"],
  shorthands: { ".tzst": ".tar" },
  levels: [1, 22],
  bid: (head) => bidOnFrames(head, ZSTD_MAGICS),
  bidFurther: (source) => bidPastSkippable(source, ZSTD_MAGICS, SKIPPABLE_ALONE),
  loadReader: () => import("./reader.ts").then(({ readZstd, seeking }) => filterReader(readZstd, seeking)),
  loadWriter: () => import("./writer.ts").then(({ writeZstd, indexing }) => filterWriter(writeZstd, indexing)),
};
