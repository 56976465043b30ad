import { type Item, type ReadContext, Source } from "@raft-archive/core";
import { programReach, skipZeros } from "@raft-archive/kit";
import { readContent } from "./content.ts";
import { entryOf } from "./entry.ts";
import { readHeader, SHORTEST_HEADER } from "./header.ts";
import { findArchive } from "./self-extractor.ts";
import { methodOf } from "./signature.ts";

export async function* readLha(source: Source, context: ReadContext): AsyncGenerator<Item> {
  if (!methodOf(await source.peek(SHORTEST_HEADER)) && (await programReach(source)) > 0) {
    await source.skip((await findArchive(source)) ?? 0);
  }
  while (await hasNextHeader(source, context)) {
    const header = await readHeader(source, context.limits);
    const entry = await entryOf(header, context);
    if (entry.type === "file") entry.compressedSize = header.storedSize;
    const { position } = source;
    const data = (): Source =>
      source.seekable ? source.slice(position, header.storedSize) : new Source(source.chunks(header.storedSize));
    yield entry.type === "file" ? { entry, content: () => readContent(data(), header) } : { entry };
    await source.skipTo(position + header.storedSize);
  }
}

/** A zero ends the archive, unless it is the low byte of a header's length. */
async function hasNextHeader(source: Source, context: ReadContext): Promise<boolean> {
  const ahead = await source.peek(SHORTEST_HEADER);
  if (ahead[0] > 0 || methodOf(ahead)) return true;
  if (ahead.length === 0) {
    context.warn("missing-end", "the archive lacks its end mark, so it may have been cut between two entries");
  } else if (await skipZeros(source, context)) {
    context.warn("trailing-data", `ignored data after the end of the archive, at byte ${source.position}`);
  }
  return false;
}
