import type { Chunks, MaybePromise } from "../base/bytes.ts";
import { ArchiveError, ioError } from "../base/errors.ts";
import { encodeText } from "../base/text.ts";
import type { Operation } from "../plugin/operation.ts";

/** A web stream, a Node stream or any other iterable. */
export type Stream<Chunk = Uint8Array> = ReadableStream<Chunk> | AsyncIterable<Chunk> | Iterable<Chunk>;

/** The caller's stream behind one face. */
export interface OpenStream {
  next(): MaybePromise<{ done?: boolean; value?: unknown }>;
  close(): MaybePromise<unknown>;
}

export const PIECE_SIZE: number = 256 * 1024;

const FIRST_HALF = /[\ud800-\udbff]/;

interface NodeReadable {
  on(event: "error", listener: () => void): unknown;
  destroy(): unknown;
  resume?(): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  method?: unknown;
}

export function isStream(value: unknown): value is Stream<unknown> {
  if (typeof value !== "object" || value === null) return false;
  return isWebStream(value) || Symbol.asyncIterator in value || Symbol.iterator in value;
}

/** Safari's cannot be iterated. */
function isWebStream(value: object): value is ReadableStream {
  return typeof (value as Partial<ReadableStream>).getReader === "function";
}

/** A Node stream that fails while it waits for its turn would end the process. Using it still reports the failure. */
export function holdErrors(value: unknown): void {
  const node = value as Partial<NodeReadable> | null | undefined;
  if (node?.destroy && node.on) node.on("error", ignore);
}

function ignore(): void {}

export function openStream(stream: Stream<unknown>): OpenStream {
  if (isWebStream(stream)) {
    const reader = stream.getReader();
    return { next: () => reader.read(), close: () => reader.cancel().catch(() => {}) };
  }
  const node = "destroy" in stream && "on" in stream ? (stream as NodeReadable) : undefined;
  // Destroying a server's request would close the socket before it can be answered, so its rest is discarded instead.
  const request = typeof node?.method === "string" ? node : undefined;
  const iterator =
    request?.iterator?.({ destroyOnReturn: false }) ??
    (Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator]());
  holdErrors(node);
  let waiting = false;
  let done = false;
  return {
    async next() {
      waiting = true;
      const result = await iterator.next();
      waiting = false;
      done = result.done === true;
      return result;
    },
    close() {
      if (done) return;
      if (!request) node?.destroy();
      const returned = Promise.resolve(iterator.return?.()).then(
        () => request?.resume?.(),
        () => {},
      );
      // A generator that is stuck in an await never gets to its return.
      return waiting ? undefined : returned;
    },
  };
}

/** The chunks of a caller's stream, with its failures wrapped. Strings are taken as UTF-8 only if `text` is set. */
export async function* readStream(
  stream: OpenStream,
  operation: Operation,
  { what, text }: { what: string; text: boolean },
): AsyncGenerator<Uint8Array> {
  // Text that is cut by length may be cut inside a character, whose first half then waits for the next piece.
  let half = "";
  for (;;) {
    let result: Awaited<ReturnType<OpenStream["next"]>>;
    try {
      result = await operation.interruptible(stream.next());
    } catch (error) {
      throw operation.isAbort(error) ? error : ioError(`read ${what}`, error);
    }
    const piece = text && !result.done && typeof result.value === "string" ? half + result.value : undefined;
    if (half && piece === undefined) yield encodeText(half);
    if (result.done) return;
    half = piece && FIRST_HALF.test(piece.slice(-1)) ? piece.slice(-1) : "";
    const chunk = piece === undefined ? asBytes(result.value) : encodeText(half ? piece.slice(0, -1) : piece);
    if (!chunk) throw new ArchiveError("usage", `${what} gave a ${typeof result.value} where bytes were expected`);
    yield chunk;
    await operation.pace();
  }
}

/** Sources and encoders keep chunks, while a caller may reuse a buffer as soon as it has been read. */
export async function* copied(chunks: Chunks): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_SIZE) yield new Uint8Array(chunk.subarray(at, at + PIECE_SIZE));
  }
}

export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined;
}

/** Checked by shape: naming the `Blob` global makes Node load a module that start-up can do without. */
export function isBlob(value: unknown): value is Blob {
  return typeof value === "object" && value !== null && "arrayBuffer" in value && "slice" in value;
}

/** Checked by shape, as each library that has a `fetch` has a class of its own. */
export function isResponse(value: unknown): value is Response {
  return typeof value === "object" && value !== null && "bodyUsed" in value && "ok" in value;
}
