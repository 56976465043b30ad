import fs from "node:fs";
import { type Chunks, type Entry, Source } from "@raft-archive/core";
import type { Operation } from "@raft-archive/core/internal";
import { OpenFile, writeFully } from "../files/descriptors.ts";
import { onDisk } from "../system/paths.ts";

const COPY_SIZE = 1024 * 1024;

/** `chunks` are the stored ones, so a sparse file's holes stay holes. */
export async function writeContent(fd: number, { sparse, size }: Entry, chunks: Chunks): Promise<void> {
  if (!sparse) return writeAt(fd, chunks, 0);
  const data = new Source(chunks);
  for (const { offset, length } of sparse) await writeAt(fd, data.chunks(length), offset);
  // Reaching the end of the data is what verifies its checksum.
  await data.fill(1);
  fs.ftruncateSync(fd, size);
}

async function writeAt(fd: number, chunks: Chunks, start: number): Promise<void> {
  let position = start;
  for await (const chunk of chunks) {
    writeFully(fd, chunk, position);
    position += chunk.length;
  }
}

export async function* chunksOfFile(location: string, size: number, operation: Operation): AsyncGenerator<Uint8Array> {
  const file = new OpenFile(fs.openSync(onDisk(location), "r"), size, "the hard link's target");
  try {
    for (let position = 0; position < size; position += COPY_SIZE) {
      yield file.readAt(position, Math.min(COPY_SIZE, size - position));
      await operation.pace();
    }
  } finally {
    file.close();
  }
}
