import type { Encoder, MaybePromise } from "@raft-archive/core";
import { type Effort, lz77Task, smallWorkFor } from "../../machinery/lz77/index.ts";
import { Courier, createBlockEncoder } from "../../threads/index.ts";

/** How much input each thread has in hand or waiting. */
const AHEAD = 2 * 1024 * 1024;

const chains = (hashBits: number, ...depths: number[]): Effort[] =>
  depths.map((depth) => ({ strategy: "chain", keyLength: 4, hashBits, depth }));

/** From level 1 up. */
const LEVELS: Readonly<Record<Container["format"], readonly Effort[]>> = {
  lz4: [
    { strategy: "single", keyLength: 5, hashBits: 13 },
    { strategy: "double", keyLength: 4, hashBits: 14 },
    ...chains(16, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048),
  ],
  lzo: [
    { strategy: "single", keyLength: 4, hashBits: 11 },
    { strategy: "single", keyLength: 4, hashBits: 12 },
    { strategy: "single", keyLength: 4, hashBits: 13 },
    { strategy: "single", keyLength: 4, hashBits: 15 },
    { strategy: "double", keyLength: 4, hashBits: 14 },
    ...chains(15, 4, 16, 128, 1024),
  ],
};

interface Container {
  format: "lz4" | "lzo";
  blockSize: number;
  /** Receives the blocks in order, none empty. `body` is `bytes` itself if they do not shrink. */
  emit(bytes: Uint8Array, body: Uint8Array): MaybePromise<void>;
  finish(): MaybePromise<void>;
}

/** Compresses independent blocks on all cores, for a container that frames them. */
export function createBlockCompressor(container: Container, level: number, threads: number | undefined): Encoder {
  const { format, blockSize, emit, finish } = container;
  const effort = LEVELS[format][level - 1];
  const blocksAhead = AHEAD / blockSize;
  const courier = new Courier(lz77Task, { threads, smallWork: smallWorkFor(effort), ahead: blocksAhead - 1 });
  return createBlockEncoder({
    blockSize,
    concurrency: blocksAhead * courier.threads,
    compress: ({ bytes }) => courier.compress(bytes, { format, effort }),
    emit: (body, { bytes }) => (bytes.length > 0 ? emit(bytes, body.length < bytes.length ? body : bytes) : undefined),
    finish,
    release: () => courier.close(),
  });
}
