import { type Format, type Holdings, hasMagic } from "@raft-archive/core";
import { formatReader, formatWriter } from "@raft-archive/core/contract";

// The last three are claimed so that the reader can explain them.
const SIGNATURES = ["!<arch>\n", "!<thin>\n", "<bigaf>\n", "<aiaff>\n"];

const holds: Holdings = { types: ["file"], attributes: ["mode", "mtime", "ownerIds"] };
const loadReader = async () => formatReader((await import("./reader.ts")).readAr);

/** The ar format of static libraries and Debian packages. It reads every variant, and writes GNU's. */
export const ar: Format = {
  name: "ar",
  description: "Static libraries and Debian packages; writes GNU's names",
  extensions: [".a", ".ar", ".deb"],
  holds,
  randomAccess: true,
  bid: (head) => (SIGNATURES.some((signature) => hasMagic(head, signature)) ? 64 : 0),
  loadReader,
  loadWriter: async () => formatWriter((await import("./writer.ts")).writeGnuAr),
  loadEditor: async () => (await import("./editor.ts")).createEditor(),
};

/** Writes ar with the long names of BSD and macOS. `ar` reads it. */
export const arBsd: Format = {
  name: "ar-bsd",
  description: "ar with the long names of BSD and macOS",
  extensions: [],
  holds,
  randomAccess: true,
  loadReader,
  loadWriter: async () => formatWriter((await import("./writer.ts")).writeBsdAr),
};
