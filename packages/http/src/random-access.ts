import { type RandomAccess, Source } from "@raft-archive/core";
import type { Operation } from "@raft-archive/core/internal";
import type { Download } from "./download.ts";

// Once reading has proved sequential, one request serves many reads.
const SEQUENTIAL_READ_SIZE = 1024 * 1024;
const SEQUENTIAL_RANGE_SIZE = 32 * 1024 * 1024;

/** Reads a remote file at any position, one range at a time. `head` holds its first bytes. */
export function randomAccess(download: Download, size: number, head: Uint8Array, operation: Operation): RandomAccess {
  let open: { source: Source; start: number; end: number } | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function read(position: number, length: number): Promise<Uint8Array> {
    const continues = open !== undefined && open.start + open.source.position === position;
    if (!open || !continues || position + length > open.end) {
      await open?.source.close();
      const span = continues && length >= SEQUENTIAL_READ_SIZE ? Math.max(length, SEQUENTIAL_RANGE_SIZE) : length;
      const end = Math.min(position + span, size);
      open = { source: new Source(download.range(position, end)), start: position, end };
    }
    const bytes = await open.source.read(length);
    // Reading to the end of an answer frees its connection for the next.
    if (position + length === open.end) await open.source.fill(1);
    return bytes;
  }

  return {
    size,
    readAt(position, length) {
      if (position + length <= head.length) return head.subarray(position, position + length);
      const result = queue.then(() => read(position, length));
      queue = result.catch(() => {});
      return operation.interruptible(result);
    },
  };
}
