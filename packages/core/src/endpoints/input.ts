import type { Chunks } from "../base/bytes.ts";
import { after, type MaybePromise, run, watch } from "../base/driver.ts";
import { ArchiveError, ioError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import type { Operation } from "../plugin/operation.ts";
import type { Location, OpenInput } from "../plugin/platform.ts";
import { platformOf, type Registry } from "../plugin/registry.ts";
import { joinVolumes, type RandomAccess, type Seekable, seekableOf } from "../stream/random-access.ts";
import { Source } from "../stream/source.ts";
import { asBytes, isBlob, isResponse, isStream, openStream, readStream, type Stream } from "./caller-streams.ts";
import { kindOf, restOf, withItsVolumes, withoutVolumeSuffix } from "./split-files.ts";

/** The caller's own input. `close` follows a successful `open`; `free` runs exactly once, whatever happened. */
export interface InputCallbacks {
  open?(): MaybePromise<void>;
  /** The next bytes, whose buffer the call after may reuse; nothing, or no bytes, at the end. */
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
  const list: readonly Input[] = Array.isArray(input) ? input.flat() : [input];
  if (list.length === 1) {
    const opened = await openOne(list[0], registry, operation, options);
    return withItsVolumes(await withItsEnd(opened, registry, operation, options), registry, operation);
  }
  const volumes: OpenInput[] = [];
  for (const volume of list) volumes.push(await openOne(volume, registry, operation, options));
  const parts = volumes.map((volume) => volume.data);
  const { name, mtime, mode } = volumes[0] ?? {};
  return {
    data: parts.every((part) => "readInto" in part) ? joinVolumes(parts) : oneAfterAnother(parts),
    name: name && withoutVolumeSuffix(name),
    mtime,
    mode,
    isRemote: volumes.some((volume) => volume.isRemote),
    expectSeeks: () => {
      for (const volume of volumes) volume.expectSeeks?.();
    },
  };
}

/** A self-extractor or a split zip's last volume shows what it is only at its end, so such a download is spooled. */
async function withItsEnd(
  input: OpenInput,
  registry: Registry,
  operation: Operation,
  { readAs, stream }: ReadOptions,
): Promise<OpenInput> {
  if ("readInto" in input.data || !input.isRemote || input.size === undefined || readAs || stream) return input;
  const source = new Source(input.data);
  const isKnown = await kindOf(source, registry);
  return { ...input, data: isKnown ? restOf(source) : await operation.spoolInput(source.lend()) };
}

async function openOne(
  input: Input,
  registry: Registry,
  operation: Operation,
  options: ReadOptions,
): Promise<OpenInput> {
  if (typeof input === "string" || typeof input === "number" || input instanceof URL || isResponse(input)) {
    return platformOf(registry).openInput(input, operation, options);
  }
  const bytes = asBytes(input);
  if (bytes) return { data: seekableOf(bytes) };
  if (isBlob(input)) return { data: guarded(blobAccess(input), operation), name: (input as Partial<File>).name };
  if (isStream(input)) {
    const stream = openStream(input);
    operation.defer(() => stream.close());
    return { data: readStream(stream, operation, { what: "the input", text: false }) };
  }
  if (typeof input === "object" && input !== null) {
    if ("readAt" in input) return { data: guarded(input, operation) };
    if ("fd" in input && typeof input.fd === "number") return openOne(input.fd, registry, operation, options);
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

async function* oneAfterAnother(parts: readonly (Seekable | Chunks)[]): AsyncGenerator<Uint8Array> {
  for (const part of parts) yield* new Source(part).lend();
}

function blobAccess(blob: Blob): RandomAccess {
  return {
    size: blob.size,
    readAt: async (position, length) => new Uint8Array(await blob.slice(position, position + length).arrayBuffer()),
  };
}

function guarded(given: RandomAccess, operation: Operation): Seekable {
  const file = seekableOf(given);
  const readInto: Seekable["readInto"] = (buffer, position) =>
    run(operation.attempt("read the input", () => file.readInto(buffer, position)));
  return { size: file.size, readInto };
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
    return bytes?.length ? { done: false, value: bytes } : { done: true };
  };
  return readStream({ next, close }, operation, { what: "the input", text: false });
}

/** A source over the input that reports how far it has been read. */
export function meteredSource({ data, size, received }: OpenInput, operation: Operation): Source {
  const { progress } = operation;
  if ("readInto" in data) {
    progress.inputSize = data.size;
    const readInto: Seekable["readInto"] = (buffer, position) => {
      progress.inputBytes = position + buffer.length;
      return after(operation.pace(), () => data.readInto(buffer, position));
    };
    return new Source({ size: data.size, readInto });
  }
  progress.inputSize = size;
  return new Source(
    watch(data, { see: (chunk) => (progress.inputBytes = received?.() ?? progress.inputBytes + chunk.length) }),
  );
}
