import type { Format } from "@raft-archive/core";
import { formatReader, formatWriter } from "@raft-archive/core/contract";

// Both bid only behind a filter, and below everything else: plain junk must stay an error.

/** A bare compressed file, as an archive of one entry. */
export const raw: Format = {
  name: "raw",
  description: "One file with no framing: a bare compressed file",
  extensions: [],
  bare: true,
  holds: { types: ["file"], attributes: [] },
  bidFurther: async (source, filtered) => (filtered && (await source.fill(1)) ? 1 : 0),
  loadReader: async () => formatReader((await import("./reader.ts")).readRaw),
  loadWriter: async () => formatWriter((await import("./writer.ts")).writeRaw),
};

/** Reads a compressed file of no bytes as an archive of no entries. */
export const empty: Format = {
  name: "empty",
  description: "No entries: a compressed file of no bytes",
  extensions: [],
  bidFurther: async (source, filtered) => (filtered && !(await source.fill(1)) ? 1 : 0),
  loadReader: async () => formatReader((await import("./reader.ts")).readEmpty),
};
