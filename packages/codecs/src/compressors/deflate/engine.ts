import { ArchiveError, type Source } from "@raft-archive/core";

export interface DeflateSettings {
  level: number;
  /** The bytes just before the block, which it may refer to. */
  dictionary: Uint8Array;
  /** Ends the stream. Otherwise the output ends on a byte boundary, ready for the next block's. */
  last: boolean;
}

/** Raw deflate (RFC 1951). Framing and checksums are the caller's. */
export interface DeflateEngine {
  /** Decodes one stream, and leaves `source` just past it. */
  inflate(source: Source): AsyncIterable<Uint8Array>;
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
}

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
