import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { createPartDeflater, loadDeflateEngine, type Part } from "@raft-archive/codecs/compressors/deflate";
import type { Encoder, Sink, WriteContext } from "@raft-archive/core";
import { type IndexPlan, NO_BYTES } from "@raft-archive/core/contract";
import { isWorthStoring } from "../../indexes.ts";
import { HEADER, INDEXED_HEADER } from "../framing.ts";
import { encodeTail, endOf, hiddenLength, type Tables, trailerFor } from "./layout.ts";

/** One gzip member of blocks that refer to none before them, and then the tables, which decode to nothing. */
export async function writeIndexed(sink: Sink, { options }: WriteContext, plan: IndexPlan): Promise<Encoder> {
  const engine = await loadDeflateEngine(options);
  const blocks: Part[] = [];
  const isIndexed = (isOnly: boolean): boolean => plan.isDemanded || !isOnly;

  async function entriesToStore(): Promise<Tables["entries"]> {
    const table = await plan.table();
    if (!table) return undefined;
    const data = await engine.deflate(table, { level: 6, dictionary: NO_BYTES, last: true });
    return isWorthStoring(hiddenLength(data.length), endOf(blocks)) ? { data, size: table.length } : undefined;
  }

  return createPartDeflater(engine, options, {
    goesOn: isIndexed,
    async emit(data, { bytes, last }) {
      const hasIndex = isIndexed(last && blocks.length === 0);
      if (blocks.length === 0) await sink.write(hasIndex ? INDEXED_HEADER : HEADER);
      blocks.push({ offset: sink.position, length: data.length, size: bytes.length, crc: crc32(bytes) });
      await sink.write(data);
      if (last)
        await sink.write(hasIndex ? encodeTail({ blocks, entries: await entriesToStore() }) : trailerFor(blocks));
    },
  });
}
