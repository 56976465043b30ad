import { ArchiveError, type Chunks } from "@raft-archive/core";

const LARGEST_DISTANCE = 256;

/** Undoes the delta filter, which stores each byte as its difference from the one `distance` (1 to 256) before it. */
export async function* decodeDelta(distance: number, chunks: Chunks): AsyncGenerator<Uint8Array> {
  if (!(distance >= 1 && distance <= LARGEST_DISTANCE)) {
    throw new ArchiveError("corrupt", "the distance of the delta filter is not valid");
  }
  let history = new Uint8Array(distance);
  for await (const chunk of chunks) {
    const bytes = new Uint8Array(distance + chunk.length);
    bytes.set(history);
    addDifferences(bytes, chunk, distance);
    history = bytes.slice(chunk.length);
    yield bytes.subarray(distance);
  }
}

function addDifferences(bytes: Uint8Array, differences: Uint8Array, distance: number): void {
  for (let i = 0; i < differences.length; i++) bytes[i + distance] = bytes[i] + differences[i];
}
