import { type Chunks, zeros } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import { Source } from "../stream/source.ts";
import type { Entry, Extent } from "./entry.ts";

/** How many bytes an archive stores for the entry: its size without holes. */
export function storedSize(entry: Entry): number | undefined {
  return entry.sparse ? entry.sparse.reduce((total, extent) => total + extent.length, 0) : entry.size;
}

export function checkExtents(extents: readonly Extent[], size: number | undefined): void {
  let end = 0;
  for (const { offset, length } of extents) {
    if (!(offset >= end && length >= 0)) throw new ArchiveError("corrupt", "the sparse map is out of order");
    end = offset + length;
  }
  if (size === undefined || end > size) throw new ArchiveError("corrupt", "the sparse map reaches past the file's end");
}

/** The whole content of a sparse file, from the data of its extents. */
export async function* fillHoles(extents: readonly Extent[], size: number, data: Chunks): AsyncGenerator<Uint8Array> {
  const source = new Source(data);
  try {
    let position = 0;
    for (const { offset, length } of extents) {
      yield* zeros(offset - position);
      yield* source.lend(length);
      position = offset + length;
    }
    // Reaching the end of the data is what verifies its checksum.
    await source.fill(1);
    yield* zeros(size - position);
  } finally {
    await source.close();
  }
}
