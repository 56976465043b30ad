import type { Filter } from "@raft-archive/core";
import { filterReader } from "@raft-archive/core/contract";
import { bidsFor } from "../uuencode/begin-line.ts";

/** The `begin-base64` text encoding. */
export const base64: Filter = {
  name: "base64",
  description: "The begin-base64 form of uuencode; no checksum",
  extensions: [".b64"],
  ...bidsFor("begin-base64"),
  loadReader: async () => filterReader((await import("../uuencode/reader.ts")).readEncodedText),
  loadWriter: async () => (await import("../uuencode/writer.ts")).writeBase64,
};
