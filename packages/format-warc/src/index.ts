import { type Format, hasMagic } from "@raft-archive/core";
import { formatReader } from "@raft-archive/core/contract";

/** Web archives, read and written. */
export const warc: Format = {
  name: "warc",
  description: "Web archive (ISO 28500)",
  extensions: [".warc"],
  holds: { types: ["file"], attributes: ["mtime"] },
  randomAccess: true,
  bid: (head) => (hasMagic(head, "WARC/1") || hasMagic(head, "WARC/0") ? 48 : 0),
  loadReader: async () => formatReader((await import("./reader.ts")).readWarc),
  loadWriter: async () => (await import("./writer.ts")).writeWarc,
};
