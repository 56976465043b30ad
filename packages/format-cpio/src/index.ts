import type { Format, Holdings } from "@raft-archive/core";
import { ENTRY_TYPES, formatReader, formatWriter } from "@raft-archive/core/contract";
import { variantOf } from "./variant.ts";

const holds: Holdings = { types: ENTRY_TYPES, attributes: ["mode", "mtime", "ownerIds"] };
const loadReader = async () => formatReader((await import("./reader.ts")).readCpio);

/** The cpio format. It reads every variant, and writes newc. */
export const cpio: Format = {
  name: "cpio",
  description: "Unix cpio, as in initramfs and rpm; writes newc",
  extensions: [".cpio"],
  holds,
  blockSize: 512,
  randomAccess: true,
  joinable: true,
  bid(head) {
    const variant = variantOf(head);
    return variant === undefined ? 0 : variant.startsWith("binary") ? 20 : 48;
  },
  loadReader,
  loadWriter: async () => formatWriter((await import("./writer.ts")).writeNewc),
  loadEditor: async () => (await import("./editor.ts")).createEditor(),
};

/** Writes the portable cpio of POSIX. `cpio` reads it. */
export const odc: Format = {
  name: "odc",
  description: "The portable cpio of POSIX",
  extensions: [],
  holds,
  blockSize: 512,
  randomAccess: true,
  loadReader,
  loadWriter: async () => formatWriter((await import("./writer.ts")).writeOdc),
};
