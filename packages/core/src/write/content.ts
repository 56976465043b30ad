import type { Chunks, MaybePromise } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import { encodeText } from "../base/text.ts";
import {
  asBytes,
  copied,
  isBlob,
  isStream,
  openStream,
  PIECE_SIZE,
  readStream,
  type Stream,
} from "../endpoints/caller-streams.ts";
import { isArchiveEntry } from "../entry/archive-entry.ts";
import type { Operation } from "../plugin/operation.ts";

/** What a file can be made from. A string is written as UTF-8. */
export type Content = string | Uint8Array | ArrayBuffer | Blob | Stream<Uint8Array | string>;

export interface OpenContent {
  /** The length, where the content itself tells it. */
  size?: number;
  chunks(): Chunks;
  /** Releases a stream, read or not. */
  close?(): MaybePromise<unknown>;
}

export function openContent(content: Content | undefined, operation: Operation): OpenContent {
  if (content === undefined) return { size: 0, chunks: () => [] };
  if (isArchiveEntry(content))
    return { size: content.size, chunks: () => (content.sparse ? content : content.storedChunks()) };
  const bytes = typeof content === "string" ? encodeText(content) : asBytes(content);
  if (bytes)
    return {
      size: bytes.length,
      chunks: () => (bytes.length <= PIECE_SIZE ? [new Uint8Array(bytes)] : copied([bytes])),
    };
  const [source, size] = isBlob(content) ? [content.stream(), content.size] : [content, undefined];
  if (!isStream(source)) throw new ArchiveError("usage", "content must be a string, bytes, a Blob or a stream");
  const stream = openStream(source);
  return {
    size,
    chunks: () => copied(readStream(stream, operation, { what: "the content", text: true })),
    close: stream.close,
  };
}

/** Passes `chunks` on, counting them as progress, and fails if they do not add up to `size`. */
export function measured(chunks: Chunks, size: number | undefined, operation: Operation): Chunks {
  const mismatch = (how: string): ArchiveError =>
    new ArchiveError("io", `the content is ${how} than its stated size of ${size} bytes`);
  let total = 0;
  const count = (chunk: Uint8Array): void => {
    total += chunk.length;
    if (size !== undefined && total > size) throw mismatch("longer");
    operation.advance(chunk.length);
  };
  const end = (): void => {
    if (size !== undefined && total < size) throw mismatch("shorter");
  };
  if (Array.isArray(chunks)) {
    chunks.forEach(count);
    end();
    return chunks;
  }
  return (async function* () {
    for await (const chunk of chunks) {
      count(chunk);
      yield chunk;
    }
    end();
  })();
}
