import type { Chunks, MaybePromise } from "../base/bytes.ts";
import { ArchiveError, ioError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import type { Operation } from "../plugin/operation.ts";
import type { Location, OpenInput } from "../plugin/platform.ts";
import { platformOf, type Registry } from "../plugin/registry.ts";
import type { Lender } from "../stream/lending.ts";
import { type RandomAccess, Source } from "../stream/source.ts";
import {
  asBytes,
  copied,
  isBlob,
  isResponse,
  isStream,
  openStream,
  readStream,
  type Stream,
} from "./caller-streams.ts";
import { joinVolumes } from "./volumes.ts";

/** The caller's own input. `close` follows a successful `open`; `free` runs exactly once, whatever happened. */
export interface InputCallbacks {
  open?(): MaybePromise<void>;
  /** The next bytes, which are copied at once; nothing, or no bytes, at the end. */
  read(): MaybePromise<Uint8Array | null | undefined>;
  close?(): MaybePromise<void>;
  free?(): MaybePromise<void>;
}

/** The part of a `FileHandle` of node:fs/promises that is used. It is read from where it stands, and left open. */
export interface OpenFileHandle {
  readonly fd: number;
}

export type SingleInput =
  Location | Response | OpenFileHandle | Uint8Array | ArrayBuffer | Blob | Stream | RandomAccess | InputCallbacks;

/** An array is a list of volumes, read as if they were joined. */
export type Input = SingleInput | readonly SingleInput[];

/** Whatever needs closing is deferred on `operation`. */
export async function openInput(
  input: Input,
  registry: Registry,
  operation: Operation,
  options: ReadOptions = {},
): Promise<OpenInput> {
  if (Array.isArray(input)) {
    const volumes: OpenInput[] = [];
    for (const volume of input) volumes.push(await openInput(volume, registry, operation, options));
    const parts = volumes.map((volume) => volume.data);
    const data = parts.every((part) => "readAt" in part) ? joinVolumes(parts) : oneAfterAnother(parts);
    return { data, name: volumes[0]?.name?.replace(/\.0+1$/, ""), mtime: volumes[0]?.mtime };
  }
  if (typeof input === "string" || typeof input === "number" || input instanceof URL || isResponse(input)) {
    return platformOf(registry).openInput(input, operation, options);
  }
  const bytes = asBytes(input);
  if (bytes) return { data: new Source(bytes) };
  if (isBlob(input)) return { data: guarded(blobAccess(input), operation), name: (input as Partial<File>).name };
  if (isStream(input)) {
    const stream = openStream(input);
    operation.defer(() => stream.close());
    const chunks = readStream(stream, operation, { what: "the input", text: false });
    // A stream hands over its chunks for good, but a plain generator may be refilling one buffer.
    return { data: "getReader" in input || "pipe" in input ? chunks : copied(chunks) };
  }
  if (typeof input === "object" && input !== null) {
    if ("readAt" in input) return { data: guarded(input, operation) };
    if ("fd" in input && typeof input.fd === "number") return openInput(input.fd, registry, operation);
    if ("read" in input) return { data: await openCallbacks(input, operation) };
  }
  throw new ArchiveError("usage", "the input must be a path, a URL, a Response, bytes, a Blob, a stream or callbacks");
}

/** Lets go of an input that will never be opened. */
export async function releaseInput(input: Input): Promise<void> {
  try {
    if (Array.isArray(input)) await Promise.all(input.map(releaseInput));
    else if (isStream(input)) await openStream(input).close();
    else if (isResponse(input)) await input.body?.cancel();
    else await (input as InputCallbacks).free?.();
  } catch {
    // The failure that led here is the one to report.
  }
}

async function* oneAfterAnother(parts: readonly (RandomAccess | Chunks)[]): AsyncGenerator<Uint8Array> {
  for (const part of parts) yield* new Source(part).chunks();
}

function blobAccess(blob: Blob): RandomAccess {
  return {
    size: blob.size,
    readAt: async (position, length) => new Uint8Array(await blob.slice(position, position + length).arrayBuffer()),
  };
}

function guarded(file: RandomAccess, operation: Operation): RandomAccess {
  return {
    size: file.size,
    async readAt(position, length) {
      try {
        const bytes = await operation.interruptible(file.readAt(position, length));
        if (bytes.length !== length) throw new Error(`it gave ${bytes.length} of ${length} bytes`);
        return bytes;
      } catch (error) {
        throw operation.isAbort(error) ? error : ioError("read the input", error);
      }
    },
  };
}

async function openCallbacks(callbacks: InputCallbacks, operation: Operation): Promise<AsyncIterable<Uint8Array>> {
  let opened = false;
  const close = async (): Promise<void> => {
    try {
      if (opened) await callbacks.close?.();
    } finally {
      await callbacks.free?.();
    }
  };
  operation.defer(() => close().catch((error) => Promise.reject(ioError("close the input", error))));
  try {
    await callbacks.open?.();
  } catch (error) {
    throw ioError("open the input", error);
  }
  opened = true;
  const next = async (): Promise<{ done: boolean; value?: Uint8Array }> => {
    const bytes = await callbacks.read();
    return bytes?.length ? { done: false, value: new Uint8Array(bytes) } : { done: true };
  };
  return readStream({ next, close }, operation, { what: "the input", text: false });
}

/** A source over the input that reports how far it has been read. */
export function meteredSource({ data, size }: OpenInput, operation: Operation): Source {
  const { progress } = operation;
  if ("readAt" in data) {
    progress.inputSize = data.size;
    const metered = (read: RandomAccess["readAt"]) => async (position: number, length: number) => {
      await operation.pace();
      progress.inputBytes = position + length;
      return read.call(data, position, length);
    };
    const { lendAt } = data as Lender;
    const file = { size: data.size, readAt: metered(data.readAt), lendAt: lendAt && metered(lendAt) };
    return new Source(file);
  }
  progress.inputSize = size;
  return new Source(
    (async function* () {
      for await (const chunk of data) {
        progress.inputBytes += chunk.length;
        yield chunk;
      }
    })(),
  );
}
