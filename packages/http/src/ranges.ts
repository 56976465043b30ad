import { Source } from "@raft-archive/core";
import type { Download } from "./download.ts";

// A browser opens six connections to a host, and the first reply may hold one.
const MOST_LANES = 4;
// Up to here a run of reads may be just one entry, or two blocks. A longer one is worth asking far ahead.
const LONG_RUN = 2 * 1024 * 1024;
const LONG_RUN_GROWTH = 8;
// Readers pick at the records that end a file, so these bytes are fetched at once and kept.
const END_SIZE = 16 * 1024;

/** A run of reads, each from where the last ends, and the range that serves them. */
interface Lane {
  runStart: number;
  /** Where the reads that are queued will leave it. */
  next: number;
  queue: Promise<unknown>;
  reply?: { source: Source; start: number; end: number };
}

/** Reads a remote file at any position. A read takes exactly its bytes, and a run of them ever longer ranges. */
export class Ranges {
  readonly #download: Download;
  readonly #size: number;
  /** The one that was used longest ago comes first. */
  readonly #lanes: Lane[] = [];
  #end?: Uint8Array;

  constructor(download: Download, size: number) {
    this.#download = download;
    this.#size = size;
  }

  async read(buffer: Uint8Array, position: number, isTrial = false): Promise<void> {
    const end = position + buffer.length;
    const endStart = Math.max(this.#size - END_SIZE, 0);
    if (end <= endStart) return this.#fetch(buffer, position, isTrial);
    if (!this.#end) {
      const start = Math.min(position, endStart);
      const bytes = new Uint8Array(this.#size - start);
      await this.#fetch(bytes, start, isTrial);
      this.#end = bytes.slice(endStart - start);
      return buffer.set(bytes.subarray(position - start, end - start));
    }
    const before = Math.max(endStart - position, 0);
    buffer.set(this.#end.subarray(position + before - endStart, end - endStart), before);
    if (before > 0) await this.#fetch(buffer.subarray(0, before), position, isTrial);
  }

  #fetch(buffer: Uint8Array, position: number, isTrial: boolean): Promise<void> {
    const lane = this.#laneFor(position);
    const run = position - lane.runStart;
    lane.next = position + buffer.length;
    const reading = lane.queue.then(() => this.#readIn(lane, buffer, position, run, isTrial));
    lane.queue = reading.catch(() => {
      lane.reply = undefined;
    });
    return reading;
  }

  #laneFor(position: number): Lane {
    const lanes = this.#lanes;
    const index = lanes.findIndex(
      ({ next, reply }) => next === position || (next < position && position < (reply?.end ?? 0)),
    );
    const old = index >= 0 || lanes.length === MOST_LANES ? lanes.splice(Math.max(index, 0), 1)[0] : undefined;
    const lane = old ?? { runStart: position, next: position, queue: Promise.resolve() };
    if (index < 0) lane.runStart = position;
    lanes.push(lane);
    return lane;
  }

  async #readIn(lane: Lane, buffer: Uint8Array, position: number, run: number, isTrial: boolean): Promise<void> {
    for (let filled = 0; filled < buffer.length; ) {
      const at = position + filled;
      let { reply } = lane;
      if (!reply || at < reply.start + reply.source.position || at >= reply.end) {
        await reply?.source.close();
        const end = Math.min(
          at + Math.max(buffer.length - filled, run < LONG_RUN ? run : run * LONG_RUN_GROWTH),
          this.#size,
        );
        const source = new Source(this.#download.bytes({ start: at, end, needsRanges: true, isTrial }));
        reply = lane.reply = { source, start: at, end };
      }
      await reply.source.skipTo(at - reply.start);
      for await (const chunk of reply.source.lend(Math.min(buffer.length - filled, reply.end - at))) {
        buffer.set(chunk, filled);
        filled += chunk.length;
      }
      // Reading to the end of an answer frees its connection for the next.
      if (position + filled === reply.end) await reply.source.fill(1);
    }
  }
}
