import type { Entry, Refusal, WriteFormat } from "@raft-archive/core";
import { paddingFor } from "@raft-archive/core/internal";
import { BLOCK_SIZE, END_SIZE } from "./block/layout.ts";
import type { DialectName } from "./holdings.ts";
import { ustar, v7 } from "./write/classic.ts";
import type { Dialect } from "./write/dialect.ts";
import { gnutar } from "./write/gnu.ts";
import { pax, restrictedPax } from "./write/pax.ts";
import { inWholeBlocks, writeExtents } from "./write/sparse.ts";

const DIALECTS: Readonly<Record<DialectName, Dialect>> = { tar: restrictedPax, pax, ustar, gnutar, v7 };

export function writerFor(name: DialectName): WriteFormat {
  const dialect = DIALECTS[name];
  return (sink, context) => ({
    hasFixedLength: () => true,
    refuse: (entry) => refuseName(entry) ?? dialect.refuse?.(entry),
    async add(entry, content) {
      const whole = entry.sparse && inWholeBlocks(entry.sparse, entry.size ?? 0);
      for (const piece of dialect.encode(whole ? { ...entry, sparse: whole } : entry, context)) await sink.write(piece);
      if (entry.type !== "file") return;
      await (entry.sparse && whole ? writeExtents(sink, entry.sparse, whole, content) : sink.writeAll(content));
      // Every entry starts on a block, also when appending, so the position tells the padding.
      await sink.writeZeros(paddingFor(sink.position, BLOCK_SIZE));
    },
    finish: () => sink.writeZeros(END_SIZE),
  });
}

/** What no dialect can hold. */
function refuseName({ type, path, linkTarget = "", uname = "", gname = "" }: Entry): Refusal | undefined {
  const hint = "The raft format can hold it.";
  if (type !== "directory" && (path === "" || path === "/")) return { reason: "it has no name", hint };
  const hasNul = path.includes("\0") || linkTarget.includes("\0") || uname.includes("\0") || gname.includes("\0");
  return hasNul ? { reason: "a name contains a NUL byte", hint } : undefined;
}
