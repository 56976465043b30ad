// The ways in to the encoder. The code under encode/ is loaded only when there is something to compress.

import type { Encoder, MaybePromise, Sink } from "@raft-archive/core";
import { NO_BYTES, pace } from "@raft-archive/core/contract";
import { coreCount, defineTask } from "@raft-archive/threads";
import { Courier, createBlockEncoder } from "../../threads/index.ts";
import type { Settings } from "./encode/task.ts";
import { effortOf } from "./levels.ts";
import { END_OF_CHUNKS } from "./lzma2-chunk.ts";
import { dictionaryByteOf, lzmaProperties } from "./properties.ts";

const DICTIONARIES_PER_BLOCK = 2;
const SMALLEST_BLOCK = 2 * 1024 * 1024;
const SUMMED_AT_ONCE = 256 * 1024;
// A thread's tables, with its block and the result on both sides.
const DICTIONARIES_PER_THREAD = 16;
/** Unless the caller names a number of threads, no more are started than fit in this. */
const MEMORY_BUDGET = 2 * 1024 ** 3;

const task = defineTask(() => import("./encode/task.ts"));

export interface EncoderOptions {
  level?: number;
  threads?: number;
  /** Makes the level's dictionary smaller, down to the power of two that holds this. */
  dictionarySize?: number;
}

export interface CodedBlock<Sum> {
  size: number;
  checksum: Sum;
  coded: Uint8Array;
  /** A power of two, and less than the level's for a short block. */
  dictionarySize: number;
}

export interface BlockContainer<Sum> {
  framing: Settings["framing"];
  /** Sums a block's bytes, piece by piece. */
  checksum(bytes: Uint8Array, previous?: Sum): Sum;
  /** Receives the blocks in order. An empty input has one empty block. */
  emit(block: CodedBlock<Sum>): MaybePromise<void>;
  finish?(): MaybePromise<void>;
}

/** Compresses independent blocks on all cores, for a container that frames them. */
export function createLzmaBlockEncoder<Sum>(
  container: BlockContainer<Sum>,
  { level, threads, dictionarySize: most = Infinity }: EncoderOptions,
): Encoder {
  const { dictionarySize } = effortOf(level);
  const affordable = Math.floor(MEMORY_BUDGET / (dictionarySize * DICTIONARIES_PER_THREAD));
  const courier = new Courier(task, { threads: threads ?? Math.min(coreCount(), affordable) });
  return createBlockEncoder<CodedBlock<Sum>>({
    blockSize: Math.max(dictionarySize * DICTIONARIES_PER_BLOCK, SMALLEST_BLOCK),
    // Blocks are large, so none waits in a queue.
    concurrency: courier.threads - 1,
    async compress({ bytes }) {
      const effort = effortOf(level, Math.min(bytes.length, most));
      const [coded, checksum] = await Promise.all([
        courier.compress(bytes, { effort, framing: container.framing }),
        sumInTurns(bytes, container.checksum),
      ]);
      return { size: bytes.length, checksum, coded, dictionarySize: effort.dictionarySize };
    },
    emit: container.emit,
    finish: container.finish,
    release: () => courier.close(),
  });
}

async function sumInTurns<Sum>(bytes: Uint8Array, add: BlockContainer<Sum>["checksum"]): Promise<Sum> {
  let sum = add(NO_BYTES);
  for (let at = 0; at < bytes.length; at += SUMMED_AT_ONCE) {
    sum = add(bytes.subarray(at, at + SUMMED_AT_ONCE), sum);
    await pace();
  }
  return sum;
}

/** One raw LZMA2 stream. `dictionaryByte` is what its decoder needs. */
export function createLzma2Encoder(sink: Sink, options: EncoderOptions = {}): Encoder & { dictionaryByte: number } {
  const encoder = createLzmaBlockEncoder(
    {
      framing: "lzma2",
      checksum() {},
      emit: ({ coded }) => sink.write(coded),
      finish: () => sink.write(Uint8Array.of(END_OF_CHUNKS)),
    },
    options,
  );
  return {
    ...encoder,
    dictionaryByte: dictionaryByteOf(effortOf(options.level, options.dictionarySize).dictionarySize),
  };
}

/** One raw LZMA stream with an end marker. It cannot be split, so it is coded on this thread, calling `pace` often. */
export async function createLzmaEncoder(
  sink: Sink,
  { level, dictionarySize, pace }: Omit<EncoderOptions, "threads"> & { pace(): MaybePromise<void> },
): Promise<Encoder & { properties: Uint8Array }> {
  const effort = effortOf(level, dictionarySize);
  const { createStreamEncoder } = await import("./encode/stream.ts");
  return { ...(await createStreamEncoder(sink, effort, pace)), properties: lzmaProperties(effort.dictionarySize) };
}
