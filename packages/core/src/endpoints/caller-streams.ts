import { inPieces } from "../base/bytes.ts";
import { iterate, type MaybePromise, run, type Steps, wait } from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import { encodeText } from "../base/text.ts";
import type { Operation } from "../plugin/operation.ts";

/** A web stream, a Node stream or any other iterable. */
export type Stream<Chunk = Uint8Array> = ReadableStream<Chunk> | AsyncIterable<Chunk> | Iterable<Chunk>;

/** The caller's stream behind one face. */
export interface OpenStream {
  next(): MaybePromise<{ done?: boolean; value?: unknown }>;
  close(): MaybePromise<unknown>;
}

const FIRST_HALF = /[\ud800-\udbff]/;

interface NodeReadable {
  on(event: "error" | "readable", listener: () => void): unknown;
  destroy(): unknown;
  resume?(): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  method?: unknown;
  readableFlowing?: boolean | null;
  readableDidRead?: boolean;
  readableEnded?: boolean;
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

/**
 * The same for content, which must also keep its bytes. Node lets a finished child's output run away unless someone
 * listens for "readable", and a stream that flows already loses whatever comes before its turn.
 */
export function holdContent(value: unknown): void {
  holdErrors(value);
  const node = value as NodeReadable | null | undefined;
  if (typeof node?.readableDidRead !== "boolean" || hasRunAway(node)) return;
  if (node.readableFlowing || ("connecting" in node && node.readableFlowing === null)) node.on("readable", ignore);
}

const hasRunAway = (node: Partial<NodeReadable>): boolean =>
  Boolean(node.readableDidRead && (node.readableEnded || node.readableFlowing));

/** Generators that were looped over. Nothing else tells them from empty ones. */
const spent = new WeakSet<object>();

/** Whether a stream has lost its bytes to an earlier reader, and would pass for an empty one. Ask once, before reading. */
export async function isUsedUp(stream: Stream<unknown>): Promise<boolean> {
  if (!isWebStream(stream))
    return "next" in stream ? spent.has(stream) || !spent.add(stream) : hasRunAway(stream as object);
  if (stream.locked) return true;
  const reader = stream.getReader();
  const isClosed = await Promise.race([reader.closed.then(() => true, ignore), Promise.resolve().then(ignore)]);
  reader.releaseLock();
  try {
    // Only a Response tells a stream that was read from one that never had anything.
    if (isClosed) new Response(stream);
    return false;
  } catch {
    return true;
  }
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
  function* next(): Steps<IteratorResult<unknown>> {
    waiting = true;
    const result = yield* wait(iterator.next());
    waiting = false;
    done = result.done === true;
    return result;
  }
  return {
    next: () => run(next()),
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

interface Reading {
  what: string;
  /** Takes strings as UTF-8. */
  text: boolean;
}

/** The public edge, inwards: a caller's chunks, treated as lent, with the stream's failures wrapped. */
export function readStream(stream: OpenStream, operation: Operation, how: Reading): AsyncIterable<Uint8Array> {
  return iterate(chunksOf(stream, operation, how));
}

function* chunksOf(stream: OpenStream, operation: Operation, { what, text }: Reading): Steps<void, Uint8Array> {
  // Text that is cut by length may be cut inside a character, whose first half then waits for the next piece.
  let half = "";
  for (;;) {
    const result = yield* operation.attempt(`read ${what}`, stream.next);
    const piece = text && !result.done && typeof result.value === "string" ? half + result.value : undefined;
    if (half && piece === undefined) yield encodeText(half);
    if (result.done) return;
    half = piece && FIRST_HALF.test(piece.slice(-1)) ? piece.slice(-1) : "";
    const chunk = piece === undefined ? asBytes(result.value) : encodeText(half ? piece.slice(0, -1) : piece);
    if (!chunk) throw new ArchiveError("usage", `${what} gave a ${typeof result.value} where bytes were expected`);
    yield* inPieces(chunk);
    yield operation.pace();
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
