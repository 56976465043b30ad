import { decodeText, type Format, hasMagic } from "@raft-archive/core";
import { formatReader, formatWriter } from "@raft-archive/core/contract";
import { HOLDINGS } from "./holdings.ts";

// ZARF is the format's former name. The marked and UTF-16 spellings are claimed so that the reader can explain them.
const SIGNATURES = ["RAFT/", "ZARF/"].flatMap((magic) => {
  const wide = [...magic].join("\0");
  return [magic, `\xef\xbb\xbf${magic}`, wide, `\0${wide}`, `\xff\xfe${wide}`, `\xfe\xff\0${wide}`];
});

/** The raft format, read and written. */
export const raft: Format = {
  name: "raft",
  description: "Text-framed and readable by eye",
  extensions: [".raft"],
  holds: HOLDINGS.all,
  randomAccess: true,
  appendable: true,
  prefersIndex: true,
  bid: (head) => (SIGNATURES.some((signature) => hasMagic(head, signature)) ? 40 : 0),
  // A name and a size: the author's package writes entries without the first line too.
  resembles: (head) => /^\s*[^\0\n]+\n\d+[ \t\r]*\n/.test(decodeText(head)),
  loadReader: async () => formatReader((await import("./reader.ts")).readRaft),
  loadRepairer: async () => (await import("./repair/index.ts")).repairRaft,
  loadWriter: async () => formatWriter((await import("./writer.ts")).writeRaft),
  loadEditor: async (context) => (await import("./editor.ts")).createEditor(context),
};
