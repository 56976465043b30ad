import type { Chunks, Entry, Refusal, Sink, WriteContext } from "@raft-archive/core";
import { type InnerWriter, run, type Steps } from "@raft-archive/core/contract";
import { paddingFor } from "@raft-archive/kit";
import { BLOCK_SIZE, END_SIZE } from "./block/layout.ts";
import type { DialectName } from "./holdings.ts";
import { ustar, v7 } from "./write/classic.ts";
import type { Dialect, Globals } from "./write/dialect.ts";
import { gnutar } from "./write/gnu.ts";
import { pax, restrictedPax } from "./write/pax.ts";
import { inWholeBlocks, writeExtents } from "./write/sparse.ts";

const DIALECTS: Readonly<Record<DialectName, Dialect>> = { tar: restrictedPax, pax, ustar, gnutar, v7 };

export function writerFor(name: DialectName, globals?: Globals): (sink: Sink, context: WriteContext) => InnerWriter {
  const dialect = DIALECTS[name];
  return (sink, context) => {
    function* add(entry: Entry, content: Chunks): Steps {
      const { sparse: extents, size = 0 } = entry;
      const sparse = extents && inWholeBlocks(extents, size);
      const pieces = dialect.encode(sparse ? { ...entry, sparse } : entry, context, globals);
      for (const piece of pieces) yield sink.write(piece);
      yield extents && sparse ? writeExtents(sink, extents, sparse, content) : sink.writeAll(content);
      // Every entry starts on a block, also when appending, so the position tells the padding.
      yield sink.writeZeros(paddingFor(sink.position, BLOCK_SIZE));
    }

    return {
      hasFixedLength: () => true,
      refuse: (entry) => refuseName(entry) ?? dialect.refuse?.(entry),
      add: (entry, content) => run(add(entry, content)),
      finish: () => sink.writeZeros(END_SIZE),
    };
  };
}

/** What no dialect can hold. */
function refuseName({ type, path, linkTarget = "", uname = "", gname = "" }: Entry): Refusal | undefined {
  const hint = "The raft format can hold it.";
  if (type !== "directory" && (path === "" || path === "/")) return { reason: "it has no name", hint };
  const hasNul = path.includes("\0") || linkTarget.includes("\0") || uname.includes("\0") || gname.includes("\0");
  return hasNul ? { reason: "a name contains a NUL byte", hint } : undefined;
}
