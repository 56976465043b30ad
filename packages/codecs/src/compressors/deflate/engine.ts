import { ArchiveError, type CommonOptions, type Source } from "@raft-archive/core";
import type { Block } from "@raft-archive/core/contract";

/** What decides which engine works, and on how many threads. */
export type EngineOptions = Pick<CommonOptions, "engine" | "threads">;

export interface DeflateSettings {
  level: number;
  /** The bytes just before the block, which it may refer to. */
  dictionary: Uint8Array;
  /** Ends the stream. Otherwise the output ends on a byte boundary, ready for the next block's. */
  last: boolean;
}

/** One whole stream, and the CRC-32 of what it holds. */
export interface Deflated {
  data: Uint8Array;
  crc: number;
}

/** Has the CRC-32 of all the output by the time that it ends. */
export interface Sum {
  crc: number;
}

export interface Member extends Deflated {
  /** The length of what it holds. */
  size: number;
}

export interface DeflateManyOptions {
  level: number;
}

export interface InflateManyOptions {
  /** Only the verdict is wanted: a sound member may give empty bytes. */
  discard?: boolean;
}

/** A stretch of a stream that starts between two of its blocks. */
export interface Part extends Block {
  crc: number;
  /** How many bits of its first byte belong to the part before. */
  skippedBits?: number;
  /** The output before it, if it may refer to that. */
  window?: Uint8Array;
}

export interface PartInflater {
  /** Undefined unless `bytes` give the part's size and CRC. */
  inflate(bytes: Uint8Array, part: Part): Promise<{ output: Uint8Array; endsBetweenBlocks: boolean } | undefined>;
  /** Starts all the threads that parts of this length in all are worth. */
  expect(length: number): void;
  /** How many are ready. */
  threads(): number;
  /** Decodes one stream, and notes it as parts that end at the first block's end after `partSize`. */
  survey(source: Source, sum: Sum, plan: { partSize(): number; note(part: Part): void }): AsyncIterable<Uint8Array>;
}

/** Raw deflate (RFC 1951). Framing is the caller's. Bytes that are passed in must not change until the call settles. */
export interface DeflateEngine {
  /** Decodes one stream, and leaves `source` just past it. */
  inflate(source: Source): AsyncIterable<Uint8Array>;
  /** The same, for an engine that can work out the CRC-32 where it decodes. Callers use `inflate` of inflate.ts. */
  inflateSummed?(source: Source, sum: Sum): AsyncIterable<Uint8Array>;
  /**
   * Decodes a stream at the start of `bytes` at once, which is quicker for small ones.
   * Undefined if it is damaged, incomplete or longer than `most`: `inflate` then tells which.
   */
  inflateSmall(
    bytes: Uint8Array,
    most: number,
    dictionary?: Uint8Array,
  ): { output: Uint8Array; consumed: number } | undefined;
  deflate(block: Uint8Array, settings: DeflateSettings): Promise<Uint8Array>;
  /** For an engine that has a quicker way than one by one. Callers use the functions in batches.ts. */
  deflateMany?(contents: readonly Uint8Array[], options: DeflateManyOptions): Promise<Deflated[]>;
  /** Likewise. Undefined leaves the whole batch to be inflated one by one. */
  inflateMany?(
    members: readonly Member[],
    options: InflateManyOptions,
  ): Promise<(Uint8Array | undefined)[] | undefined>;
  /** For an engine that can tell where blocks end. */
  readonly parts?: PartInflater;
  /** Takes a part's output, or any one of the contents that `inflateMany` gave, once they have all expired. */
  recycle?(content: Uint8Array): void;
}

/** Unless more are asked for. One thread can hardly feed more, and each takes some 20 MiB. */
export const MOST_THREADS = 4;

export const WINDOW_SIZE: number = 32 * 1024;

export function damaged(cause: unknown, source: Source): ArchiveError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new ArchiveError("corrupt", `the deflate data is damaged: ${reason}`, { cause, offset: source.position });
}

/** Fails as any read past the end does, which also marks the source as failed. */
export async function endedEarly(source: Source): Promise<never> {
  await source.read(1);
  throw new ArchiveError("truncated", "the deflate data is truncated");
}
