import { type Format, hasMagic } from "@raft-archive/core";
import { formatReader } from "@raft-archive/core/contract";

/** The xar format of macOS installers, read and written. */
export const xar: Format = {
  name: "xar",
  description: "An XML table and a heap, as in macOS installers",
  extensions: [".xar"],
  holds: {
    types: ["file", "directory", "symlink", "hardlink", "character-device", "block-device", "fifo", "socket"],
    attributes: ["mode", "mtime", "atime", "ctime", "ownerIds", "ownerNames", "xattrs"],
  },
  randomAccess: true,
  // The magic could begin a text, but the high byte of the header's size could not go on with one.
  bid: (head) => (hasMagic(head, "xar!") && !head[4] ? 40 : 0),
  loadReader: async () => formatReader((await import("./reader.ts")).readXar),
  loadWriter: async () => (await import("./writer.ts")).writeXar,
};
