import fs from "node:fs";
import { type Chunks, type Entry, type Extent, type MaybePromise, Source } from "@raft-archive/core";
import { each, isAllZero, type Operation } from "@raft-archive/core/internal";
import { OpenFile, writeFully } from "../files/descriptors.ts";
import { onDisk } from "../system/paths.ts";

// What most file systems allot at a time. A shorter run of zeros would save nothing.
const BLOCK_SIZE = 4096;

/** `chunks` are the stored ones, so a sparse file's holes stay holes. */
export function writeContent(fd: number, { sparse, size }: Entry, chunks: Chunks): MaybePromise<void> {
  return sparse ? writeExtents(fd, sparse, size, chunks) : writeAt(fd, chunks, 0);
}

/** Makes a hole of every block of zeros. The file must be new. */
export async function writeWithHoles(fd: number, chunks: Chunks): Promise<void> {
  let position = 0;
  await each(chunks, (chunk) => {
    let unwritten = 0;
    for (let start = 0, end = 0; start < chunk.length; start = end) {
      end = Math.min(start + BLOCK_SIZE - ((position + start) % BLOCK_SIZE), chunk.length);
      if (!isAllZero(chunk.subarray(start, end))) continue;
      writeFully(fd, chunk.subarray(unwritten, start), position + unwritten);
      unwritten = end;
    }
    writeFully(fd, chunk.subarray(unwritten), position + unwritten);
    position += chunk.length;
  });
  fs.ftruncateSync(fd, position);
}

async function writeExtents(
  fd: number,
  sparse: readonly Extent[],
  size: number | undefined,
  chunks: Chunks,
): Promise<void> {
  const data = new Source(chunks);
  for (const { offset, length } of sparse) await writeAt(fd, data.lend(length), offset);
  // Reaching the end of the data is what verifies its checksum.
  await data.fill(1);
  fs.ftruncateSync(fd, size);
}

function writeAt(fd: number, chunks: Chunks, start: number): MaybePromise<void> {
  let position = start;
  return each(chunks, (chunk) => {
    writeFully(fd, chunk, position);
    position += chunk.length;
  });
}

export async function* chunksOfFile(location: string, size: number, operation: Operation): AsyncGenerator<Uint8Array> {
  const file = new OpenFile(fs.openSync(onDisk(location), "r"), size, "the hard link's target");
  try {
    for await (const chunk of new Source(file).lend()) {
      yield chunk;
      await operation.pace();
    }
  } finally {
    file.close();
  }
}
