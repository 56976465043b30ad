import type { Chunks, MaybePromise } from "../base/bytes.ts";
import { ArchiveError, ioError } from "../base/errors.ts";
import { encodeText } from "../base/text.ts";
import {
  asBytes,
  copied,
  isBlob,
  isResponse,
  isStream,
  openStream,
  PIECE_SIZE,
  readStream,
  type Stream,
} from "../endpoints/caller-streams.ts";
import { accessOf, isArchiveEntry } from "../entry/archive-entry.ts";
import type { Operation } from "../plugin/operation.ts";

/** Content that is at hand. A string is written as UTF-8. */
type ReadyContent = string | Uint8Array | ArrayBuffer | Blob | Response | Stream<Uint8Array | string>;

export type ContentFunction = () => MaybePromise<ReadyContent>;

/** What a file can be made from. A string is written as UTF-8, and a function is called only when its turn has come. */
export type Content = ReadyContent | (() => MaybePromise<ReadyContent>);

export interface OpenContent {
  /** The length, where the content itself tells it. */
  size?: number;
  chunks(): Chunks;
  /** Releases a stream, read or not. */
  close?(): MaybePromise<unknown>;
}

export async function callForContent(give: ContentFunction, operation: Operation): Promise<ReadyContent> {
  try {
    return (
      (await operation.interruptible(give())) ??
      Promise.reject(new ArchiveError("usage", "its function gave no content"))
    );
  } catch (error) {
    throw operation.isAbort(error) ? error : ioError("get the content", error);
  }
}

/** The length of content that tells it without being opened. */
export function sizeOf(content: Content): number | undefined {
  if (typeof content === "string") return encodeText(content).length;
  if (!isResponse(content)) return isBlob(content) || isArchiveEntry(content) ? content.size : asBytes(content)?.length;
  // The length is that of the encoded body, and across origins a browser hides the encoding.
  const isPlain = content.type !== "cors" && !content.headers.has("content-encoding");
  const length = content.headers.get("content-length");
  return isPlain && length && /^\d+$/.test(length) ? Number(length) : undefined;
}

function bodyOf(response: Response): Stream {
  if (response.bodyUsed) throw new ArchiveError("usage", "the response's body has been read already");
  if (response.ok) return response.body ?? [];
  response.body?.cancel().catch(() => {});
  throw new ArchiveError("io", `cannot get the content: the server answered ${response.status}`);
}

/** Lets go of content that will never be written. */
export async function releaseContent(content: unknown): Promise<void> {
  const stream = isResponse(content) ? content.body : content;
  try {
    if (isStream(stream) && !isArchiveEntry(stream)) await openStream(stream).close();
  } catch {
    // It is locked, so someone else will release it.
  }
}

/** `gathered` says that the output is held in memory. */
export function openContent(content: ReadyContent | undefined, operation: Operation, gathered?: boolean): OpenContent {
  if (content === undefined) return { size: 0, chunks: () => [] };
  if (isArchiveEntry(content)) return { size: content.size, chunks: () => accessOf(content).open(true, gathered) };
  const bytes = typeof content === "string" ? encodeText(content) : asBytes(content);
  if (bytes)
    return {
      size: bytes.length,
      chunks: () => (bytes.length <= PIECE_SIZE ? [new Uint8Array(bytes)] : copied([bytes])),
    };
  const source = isResponse(content) ? bodyOf(content) : isBlob(content) ? content.stream() : content;
  if (!isStream(source))
    throw new ArchiveError("usage", "content must be a string, bytes, a Blob, a Response, a stream or a function", {
      hint: source instanceof Promise ? "Await the promise, or give a function that returns it." : undefined,
    });
  const stream = openStream(source);
  return {
    size: sizeOf(content),
    chunks: () => copied(readStream(stream, operation, { what: "the content", text: true })),
    close: stream.close,
  };
}

/** Passes `chunks` on, counting them as progress, and fails if they do not add up to `size`. */
export function measured(chunks: Chunks, size: number | undefined, operation: Operation): Chunks {
  if (!Array.isArray(chunks)) return measuredInTurn(chunks, size, operation);
  let total = 0;
  for (const chunk of chunks) total += chunk.length;
  if (total !== (size ?? total)) throw mismatch(total, size);
  operation.advance(total);
  return chunks;
}

async function* measuredInTurn(
  chunks: Chunks,
  size: number | undefined,
  operation: Operation,
): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    if (total > (size ?? total)) throw mismatch(total, size);
    operation.advance(chunk.length);
    yield chunk;
    // A file on disk is read without waiting, and an encoder may gather megabytes before it does.
    await operation.pace();
  }
  if (total < (size ?? total)) throw mismatch(total, size);
}

function mismatch(total: number, size = 0): ArchiveError {
  return new ArchiveError(
    "io",
    `the content is ${total > size ? "longer" : "shorter"} than its stated size of ${size} bytes`,
  );
}
