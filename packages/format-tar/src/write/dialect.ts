import type { Entry, Refusal, WriteContext } from "@raft-archive/core";
import { paddingFor } from "@raft-archive/kit";
import { BLOCK_SIZE } from "../block/layout.ts";

/** The keys of global pax records. */
export type Globals = Pick<ReadonlySet<string>, "has">;

export interface Dialect {
  /** Why this dialect cannot hold an entry that others can. */
  refuse?(entry: Entry): Refusal | undefined;
  /** All that precedes the entry's data. Together the pieces fill whole blocks. `globals` are in force there. */
  encode(entry: Entry, context: WriteContext, globals?: Globals): Uint8Array[];
}

export function inBlocks(body: Uint8Array): Uint8Array[] {
  return [body, new Uint8Array(paddingFor(body.length, BLOCK_SIZE))];
}
