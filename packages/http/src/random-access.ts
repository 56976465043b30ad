import { Source } from "@raft-archive/core";
import type { Operation, Seekable } from "@raft-archive/core/internal";
import type { Download } from "./download.ts";

// Once reading has proved sequential, one request serves many reads.
const SEQUENTIAL_READ_SIZE = 1024 * 1024;
const SEQUENTIAL_RANGE_SIZE = 32 * 1024 * 1024;

/** Reads a remote file at any position, one range at a time. `head` holds its first bytes. */
export function randomAccess(download: Download, size: number, head: Uint8Array, operation: Operation): Seekable {
  let open: { source: Source; start: number; end: number } | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function read(buffer: Uint8Array, position: number): Promise<void> {
    const { length } = buffer;
    const continues = open !== undefined && open.start + open.source.position === position;
    if (!open || !continues || position + length > open.end) {
      await open?.source.close();
      const span = continues && length >= SEQUENTIAL_READ_SIZE ? Math.max(length, SEQUENTIAL_RANGE_SIZE) : length;
      const end = Math.min(position + span, size);
      open = { source: new Source(download.range(position, end)), start: position, end };
    }
    let filled = 0;
    for await (const chunk of open.source.lend(length)) {
      buffer.set(chunk, filled);
      filled += chunk.length;
    }
    // Reading to the end of an answer frees its connection for the next.
    if (position + length === open.end) await open.source.fill(1);
  }

  return {
    size,
    readInto(buffer, position) {
      if (position + buffer.length <= head.length) return buffer.set(head.subarray(position, position + buffer.length));
      const result = queue.then(() => read(buffer, position));
      queue = result.catch(() => {});
      return operation.interruptible(result);
    },
  };
}
