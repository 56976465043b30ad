import type { Encoder, Sink } from "@raft-archive/core";
import { coreCount } from "@raft-archive/threads";
import { type BlockPlan, createBlockEncoder } from "../../threads/blocks.ts";
import { type DeflateEngine, MOST_THREADS, WINDOW_SIZE } from "./engine.ts";

const BLOCK_SIZE = 1024 * 1024;

export interface DeflaterOptions {
  level?: number;
  threads?: number;
}

/** One raw deflate stream from blocks compressed in parallel. Each is primed with the window before it, so little is lost. */
export function createDeflater(engine: DeflateEngine, sink: Sink, { level = 6, threads }: DeflaterOptions): Encoder {
  return createBlockEncoder({
    blockSize: BLOCK_SIZE,
    history: WINDOW_SIZE,
    concurrency: concurrencyFor(threads),
    compress: ({ bytes, previous, last }) => engine.deflate(bytes, { level, last, dictionary: previous }),
    emit: (output) => sink.write(output),
  });
}

/** The same from blocks that refer to none before them. After the last, the stream is left open if it `goesOn`. */
export function createPartDeflater(
  engine: DeflateEngine,
  { level = 6, threads }: DeflaterOptions,
  { goesOn, emit }: { goesOn(isOnlyBlock: boolean): boolean; emit: BlockPlan<Uint8Array>["emit"] },
): Encoder {
  let count = 0;
  return createBlockEncoder({
    blockSize: BLOCK_SIZE,
    concurrency: concurrencyFor(threads),
    compress({ bytes, previous, last }) {
      const isFirst = count++ === 0;
      return engine.deflate(bytes, { level, last: last && !goesOn(isFirst), dictionary: previous });
    },
    emit,
  });
}

/** Two blocks a core keep the pool fed while this thread is busy. */
function concurrencyFor(threads: number | undefined): number {
  return threads === undefined ? Math.min(coreCount(), MOST_THREADS) * 2 : threads - 1;
}
