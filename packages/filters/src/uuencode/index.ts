import type { Filter } from "@raft-archive/core";
import { filterReader } from "@raft-archive/core/contract";
import { bidsFor } from "./begin-line.ts";

/** The uuencode text encoding. */
export const uuencode: Filter = {
  name: "uuencode",
  description: "Binary data as mailable text; no checksum",
  extensions: [".uu", ".uue"],
  ...bidsFor("begin"),
  loadReader: async () => filterReader((await import("./reader.ts")).readEncodedText),
  loadWriter: async () => (await import("./writer.ts")).writeUuencode,
};
