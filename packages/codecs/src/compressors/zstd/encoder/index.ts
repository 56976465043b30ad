import type { Encoder, Sink } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { loadXxHash } from "../../../checksums/xxhash/index.ts";
import { lz77Task, smallWorkFor } from "../../../machinery/lz77/index.ts";
import { uint32Bytes } from "../../../machinery/numbers/index.ts";
import { Courier, createBlockEncoder } from "../../../threads/index.ts";
import { FRAME_MAGIC, HAS_CHECKSUM, MIN_WINDOW_LOG, SINGLE_SEGMENT } from "../format.ts";
import { LEVELS } from "./levels.ts";

const FOUR_BYTE_SIZE = 0x80;

export interface ZstdOptions {
  /** 1 to 22. */
  level?: number;
  threads?: number;
}

/** One frame with a checksum, from pieces compressed in parallel. Each can refer to the end of the one before it. */
export async function createZstdEncoder(sink: Sink, { level = 3, threads }: ZstdOptions): Promise<Encoder> {
  const effort = LEVELS[level - 1];
  const { windowLog } = effort;
  const checksum = (await loadXxHash()).xxh64();
  const courier = new Courier(lz77Task, { threads, smallWork: smallWorkFor(effort) });
  return createBlockEncoder({
    blockSize: 2 << windowLog,
    history: (1 << windowLog) / 8,
    concurrency: courier.threads,
    compress: ({ bytes, previous, last }) =>
      courier.compress(bytes, { format: "zstd", effort, last, prefix: previous }),
    async emit(blocks, { bytes, previous, last }) {
      if (previous.length === 0) await sink.write(frameHeader(windowLog, last ? bytes.length : undefined));
      checksum.update(bytes);
      await sink.write(blocks);
    },
    finish: () => sink.write(uint32Bytes(checksum.digest())),
    release: () => courier.close(),
  });
}

/** A frame with a checksum for each `frameSize` bytes, so that each can be decoded alone. */
export async function createFrameEncoder(
  { level = 3, threads }: ZstdOptions,
  frameSize: number,
  emit: (frame: Uint8Array, size: number) => Promise<void>,
): Promise<Encoder> {
  const effort = LEVELS[level - 1];
  const hashes = await loadXxHash();
  const courier = new Courier(lz77Task, { threads, smallWork: smallWorkFor(effort) });
  return createBlockEncoder({
    blockSize: frameSize,
    concurrency: courier.threads,
    compress: ({ bytes, previous }) =>
      courier.compress(bytes, { format: "zstd", effort, last: true, prefix: previous }),
    emit(blocks, { bytes }) {
      const checksum = hashes.xxh64();
      checksum.update(bytes);
      const header = frameHeader(effort.windowLog, bytes.length);
      return emit(concat([header, blocks, uint32Bytes(checksum.digest())]), bytes.length);
    },
    release: () => courier.close(),
  });
}

/** Where the size is known it stands in for the window, so that a small file needs little memory to read. */
function frameHeader(windowLog: number, size: number | undefined): Uint8Array {
  return size === undefined
    ? Uint8Array.of(...uint32Bytes(FRAME_MAGIC), HAS_CHECKSUM, (windowLog - MIN_WINDOW_LOG) << 3)
    : Uint8Array.of(...uint32Bytes(FRAME_MAGIC), HAS_CHECKSUM | SINGLE_SEGMENT | FOUR_BYTE_SIZE, ...uint32Bytes(size));
}
