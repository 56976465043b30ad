// The calls of the library without `await`. Each runs the asynchronous call on a worker, and blocks until it ends.
import {
  ArchiveError,
  type ConvertOptions,
  type ConvertReport,
  type Entry,
  MemoryOutput,
  type NewEntry,
  type PackOptions,
  type ReadOptions,
  type UnpackOptions,
} from "@raft-archive/core";
import type { CreateOptions, CreateReport, ExtractOptions, ExtractReport, UpdateOptions } from "@raft-archive/disk";
import { Belongings } from "./belongings.node.ts";
import { Engine } from "./engine.node.ts";
import { fileSystemOn, type SyncFileSystem } from "./file-system.node.ts";
import type { Request } from "./serve.node.ts";

export { ArchiveError, MemoryOutput } from "@raft-archive/core";
export type { SyncFileSystem } from "./file-system.node.ts";

/** A path, a URL, a file descriptor or bytes. An array is a list of volumes. */
export type SyncInput = string | URL | number | Uint8Array | ArrayBuffer | readonly (string | URL | Uint8Array)[];

/** A path, a file descriptor or a `MemoryOutput`. */
export type SyncOutput = string | URL | number | MemoryOutput;

type ContentAtHand = string | Uint8Array | ArrayBuffer | Iterable<Uint8Array | string>;

/** Text, bytes, an iterable of them, or a function that returns one of these when its turn comes. */
export type SyncContent = ContentAtHand | (() => ContentAtHand);

/** An object or a `Map` of path to content, or any iterable of entries. A path that ends in "/" is a directory. */
export type SyncEntries =
  | Readonly<Record<string, SyncContent>>
  | Iterable<readonly [path: string, content: SyncContent]>
  | Iterable<NewEntry & { content?: SyncContent }>;

/** The options of the asynchronous call. No callback may return a promise. */
export type SyncOptions<Usual> = Omit<Usual, "fetch" | "add"> &
  ("add" extends keyof Usual ? { add?: SyncEntries } : unknown);

// File systems stay on their engines, and have their own so that any other call's callbacks can read from them.
const [forCalls, forFileSystems]: Set<Engine>[] = [new Set(), new Set()];

/** A callback may make a call of its own, which needs another engine. */
function freeEngine(engines: Set<Engine>, options: unknown): Engine {
  for (const name of ["registry", "fetch"]) {
    if ((options as Record<string, unknown> | undefined)?.[name]) {
      throw new ArchiveError("usage", `a synchronous call cannot take the option "${name}"`);
    }
  }
  for (const engine of engines) {
    if (engine.failure) engines.delete(engine);
    else if (!engine.isBusy) return engine;
  }
  const engine = new Engine();
  engines.add(engine);
  return engine;
}

/** The last argument is the options. */
function call<Result>(name: Request["name"], ...args: unknown[]): Result {
  return freeEngine(forCalls, args.at(-1)).call(name, args, new Belongings()) as Result;
}

function writeTo<Report>(output: SyncOutput, write: (place: unknown) => { report: Report; bytes: Uint8Array }): Report {
  const inMemory = output instanceof MemoryOutput;
  if (!(inMemory || typeof output === "string" || typeof output === "number" || output instanceof URL)) {
    throw new ArchiveError(
      "usage",
      "the output of a synchronous call must be a path, a file descriptor or a MemoryOutput",
    );
  }
  const { report, bytes } = write(inMemory ? undefined : output);
  if (inMemory) output.write(bytes);
  return report;
}

/** Makes an archive of `entries` in memory. */
export function packSync(entries: SyncEntries, options: SyncOptions<PackOptions>): Uint8Array<ArrayBuffer> {
  return call("pack", entries, options);
}

/** Reads an archive's files into memory, by their paths. A hard link has its target's bytes; other entries are left out. */
export function unpackSync(
  input: SyncInput,
  options?: SyncOptions<UnpackOptions>,
): Map<string, Uint8Array<ArrayBuffer>> {
  return call("unpack", input, options);
}

/** An archive's entries, as plain data. One that is listed but unusable has an `error`. */
export function listSync(input: SyncInput, options?: SyncOptions<UnpackOptions>): (Entry & { error?: ArchiveError })[] {
  return call("list", input, options);
}

/** Packs files and directories into a new archive. */
export function createSync(
  output: SyncOutput,
  paths: string | readonly string[],
  options?: SyncOptions<CreateOptions>,
): CreateReport {
  return writeTo(output, (place) => call("create", place, paths, options));
}

/** Unpacks an archive into `destination`, which is created if missing. Nothing outside it is ever touched. */
export function extractSync(
  input: SyncInput,
  destination: string | URL,
  options?: SyncOptions<ExtractOptions>,
): ExtractReport {
  return call("extract", input, destination, options);
}

/** Rewrites an archive in another format. Any failure aborts the output. */
export function convertSync(
  input: SyncInput,
  output: SyncOutput,
  options?: SyncOptions<ConvertOptions>,
): ConvertReport {
  return writeTo(output, (place) => call("convert", input, place, options));
}

/** Adds, replaces, removes and renames entries. The archive is replaced only when the new one is complete. */
export function updateSync(archive: string | URL, options: SyncOptions<UpdateOptions>): ConvertReport {
  return call("update", archive, options);
}

/** Lists an archive, and opens it as the read-only tree that extraction would leave. */
export function openFileSystemSync(input: SyncInput, options?: SyncOptions<ReadOptions>): SyncFileSystem {
  return fileSystemOn(freeEngine(forFileSystems, options), input, options);
}
