import type { Filter } from "@raft-archive/core";
import { filterReader } from "@raft-archive/core/contract";
import { HEADER_SIZE, isPossibleHeader, isTypicalHeader } from "./header.ts";

/** The filter for .lzma files. */
export const lzma: Filter = {
  name: "lzma",
  description: "One LZMA stream with no checksum, the forerunner of xz",
  extensions: [".lzma"],
  levels: [0, 9],
  bid: (head) => (isTypicalHeader(head) ? 32 : 0),
  async bidFurther(source) {
    const head = await source.peek(HEADER_SIZE + 1);
    // Every LZMA stream starts with a zero.
    if (!isPossibleHeader(head) || head[HEADER_SIZE] !== 0) return 0;
    return (await (await import("./trial.ts")).startsToDecode(source)) ? 32 : 0;
  },
  loadReader: async () => filterReader((await import("./reader.ts")).readLzma),
  loadWriter: async () => (await import("./writer.ts")).writeLzma,
};
