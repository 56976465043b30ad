import type { Format } from "@raft-archive/core";

/** Writes a shell script that unpacks itself. */
export const shar: Format = {
  name: "shar",
  description: "A shell script that unpacks itself",
  extensions: [".shar"],
  holds: { types: ["file", "directory", "symlink", "hardlink", "fifo"], attributes: ["mode", "mtime"] },
  loadWriter: async () => (await import("./writer.ts")).writeShar,
};
