import { type Filter, hasMagic } from "@raft-archive/core";
import { filterReader } from "@raft-archive/core/contract";

/** Removes the headers of an RPM package, which leaves its payload. */
export const rpm: Filter = {
  name: "rpm",
  description: "The headers of an RPM package, before its cpio archive",
  extensions: [],
  bid: (head) => (hasMagic(head, "\xed\xab\xee\xdb") ? 32 : 0),
  loadReader: async () => filterReader((await import("./reader.ts")).readRpm),
};
