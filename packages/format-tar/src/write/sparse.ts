import { type Chunks, type Entry, type Extent, type Sink, Source } from "@raft-archive/core";
import { padded } from "../block/layout.ts";

/**
 * Lengthens extents to whole blocks. GNU tar starts each extent's data on a new block and other readers do not,
 * so they agree on nothing else.
 */
export function inWholeBlocks(extents: readonly Extent[], size: number): Extent[] {
  const whole: Extent[] = [];
  for (const { offset, length } of extents) {
    if (length === 0) continue;
    const last = whole.at(-1);
    const start = last && offset < last.offset + last.length ? (whole.pop() as Extent).offset : offset;
    whole.push({ offset: start, length: Math.min(padded(offset + length - start), size - start) });
  }
  return whole;
}

/** Writes the data of `extents`, with zeros for what `inWholeBlocks` added to them. */
export async function writeExtents(
  sink: Sink,
  extents: readonly Extent[],
  whole: readonly Extent[],
  content: Chunks,
): Promise<void> {
  const data = new Source(content);
  let next = 0;
  for (const { offset: start, length: span } of whole) {
    let position = start;
    for (; next < extents.length && extents[next].offset < start + span; next++) {
      const { offset, length } = extents[next];
      if (length === 0) continue;
      await sink.writeZeros(offset - position);
      await sink.writeAll(data.lend(length));
      position = offset + length;
    }
    await sink.writeZeros(start + span - position);
  }
  // Reaching the end of the data is what verifies its checksum.
  await data.fill(1);
}

/** Offsets and lengths in turn. GNU tar restores a hole at the end only if an empty extent marks it. */
export function mapNumbers({ sparse = [], size = 0 }: Entry): number[] {
  const numbers = sparse.flatMap(({ offset, length }) => [offset, length]);
  const last = sparse.at(-1);
  if (!last || last.offset + last.length < size) numbers.push(size, 0);
  return numbers;
}
