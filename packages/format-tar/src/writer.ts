import type { Chunks, Entry, Extent, FormatWriter, Refusal, WriteFormat } from "@raft-archive/core";
import { between, borrower, concat, paddingFor } from "@raft-archive/core/internal";
import { BLOCK_SIZE, END_SIZE } from "./block/layout.ts";
import type { DialectName } from "./holdings.ts";
import { ustar, v7 } from "./write/classic.ts";
import type { Dialect } from "./write/dialect.ts";
import { gnutar } from "./write/gnu.ts";
import { pax, restrictedPax } from "./write/pax.ts";
import { inWholeBlocks, writeExtents } from "./write/sparse.ts";

const PADDING = new Uint8Array(BLOCK_SIZE);

const DIALECTS: Readonly<Record<DialectName, Dialect>> = { tar: restrictedPax, pax, ustar, gnutar, v7 };

export function writerFor(name: DialectName): WriteFormat {
  const dialect = DIALECTS[name];
  return (sink, context) => {
    async function addSparse(entry: Entry, extents: readonly Extent[], content: Chunks): Promise<void> {
      const whole = inWholeBlocks(extents, entry.size ?? 0);
      await sink.writeAll(dialect.encode({ ...entry, sparse: whole }, context));
      await writeExtents(sink, extents, whole, content);
      // Every entry starts on a block, also when appending, so the position tells the padding.
      await sink.writeZeros(paddingFor(sink.position, BLOCK_SIZE));
    }

    return borrower<FormatWriter>({
      hasFixedLength: () => true,
      refuse: (entry) => refuseName(entry) ?? dialect.refuse?.(entry),
      async add(entry, content) {
        if (entry.sparse) return addSparse(entry, entry.sparse, content);
        const padding = PADDING.subarray(0, entry.type === "file" ? paddingFor(entry.size ?? 0, BLOCK_SIZE) : 0);
        return sink.writeAll(between(concat(dialect.encode(entry, context)), content, padding));
      },
      finish: () => sink.writeZeros(END_SIZE),
    });
  };
}

/** What no dialect can hold. */
function refuseName({ type, path, linkTarget = "", uname = "", gname = "" }: Entry): Refusal | undefined {
  const hint = "The raft format can hold it.";
  if (type !== "directory" && (path === "" || path === "/")) return { reason: "it has no name", hint };
  const hasNul = path.includes("\0") || linkTarget.includes("\0") || uname.includes("\0") || gname.includes("\0");
  return hasNul ? { reason: "a name contains a NUL byte", hint } : undefined;
}
