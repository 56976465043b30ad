import { type Format, hasMagic } from "@raft-archive/core";
import { formatReader, formatWriter } from "@raft-archive/core/contract";
import { bidOnSelfExtractor } from "@raft-archive/kit";
import { SIGNATURE } from "./layout.ts";

/** The 7z format, read and written, with AES-256. */
export const sevenZip: Format = {
  name: "7z",
  description: "7-Zip's solid archive",
  extensions: [".7z"],
  holds: {
    types: ["file", "directory", "symlink"],
    attributes: ["mode", "mtime", "atime", "birthtime", "dosAttributes"],
    timeStep: 100,
  },
  randomAccess: true,
  encryptions: ["aes"],
  bid: (head) => (hasMagic(head, SIGNATURE) ? 48 : 0),
  bidFurther: bidOnSelfExtractor(() => import("./self-extractor.ts")),
  loadReader: async () => formatReader((await import("./reader.ts")).read7z),
  loadWriter: async () => formatWriter((await import("./writer.ts")).write7z),
  loadEditor: async (context) => (await import("./editing/editor.ts")).createEditor(context),
};
