import { type Format, hasMagic } from "@raft-archive/core";
import { formatReader } from "@raft-archive/core/contract";
import { HOLDINGS } from "./holdings.ts";

/** The mtree listing, read and written. It holds no contents. */
export const mtree: Format = {
  name: "mtree",
  description: "A text listing of a tree, with digests and no contents",
  extensions: [".mtree"],
  holds: HOLDINGS,
  randomAccess: true,
  bid: (head) => (hasMagic(head, "#mtree") ? 48 : 0),
  // The signature is optional, and an editor may have put a byte-order mark before it.
  async bidFurther(source) {
    const head = await source.peek(4096);
    if (!head.includes(0x3d) && !head.includes(0x23)) return 0;
    return (await import("./recognise.ts")).looksLikeMtree(head) ? 32 : 0;
  },
  loadReader: async () => formatReader((await import("./reader.ts")).readMtree),
  loadWriter: async () => (await import("./writer.ts")).writeMtree,
};
