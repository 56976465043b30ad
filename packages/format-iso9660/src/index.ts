import { type Format, hasMagic } from "@raft-archive/core";
import { ENTRY_TYPES, formatReader } from "@raft-archive/core/contract";

// The first 16 sectors are free for a boot loader or a partition table. The signature follows one byte after.
const SIGNATURE_OFFSET = 16 * 2048 + 1;
// The second is that of UDF, claimed so that the reader can explain it.
const SIGNATURES = ["CD001", "BEA01"];

/** CD and DVD images, read and written. */
export const iso9660: Format = {
  name: "iso9660",
  description: "CD and DVD images, with Rock Ridge and Joliet",
  extensions: [".iso"],
  holds: { types: ENTRY_TYPES, attributes: ["mode", "mtime", "atime", "ctime", "birthtime", "ownerIds"] },
  randomAccess: true,
  async bidFurther(source) {
    const head = await source.peek(SIGNATURE_OFFSET + SIGNATURES[0].length);
    return SIGNATURES.some((signature) => hasMagic(head, signature, SIGNATURE_OFFSET)) ? 60 : 0;
  },
  loadReader: async () => formatReader((await import("./reader.ts")).readIso),
  loadWriter: async () => (await import("./writer.ts")).writeIso,
};
