import type { MaybePromise } from "../base/driver.ts";
import type { ReadOptions, WriteOptions } from "../base/options.ts";
import type { Seekable } from "../stream/random-access.ts";
import type { ScratchFile } from "../stream/spool.ts";
import type { Operation } from "./operation.ts";

/** A path, a URL or a file descriptor. */
export type Location = string | URL | number;

/**
 * What only the host can do. Without one, locations are refused and spools stay in memory.
 * Use `nodePlatform` or `webPlatform` as it is: these members are not public API.
 */
export interface Platform {
  openInput(location: Location | Response, operation: Operation, options: ReadOptions): Promise<OpenInput>;
  openOutput(location: Location | NodeWritable, options: WriteOptions): Promise<OpenOutput>;
  readonly createScratchFile?: () => ScratchFile;
  /** Whether no file here can have this relative path. */
  forbids?(path: string): boolean;
  /** Without it, the encodings are those of `TextDecoder`. */
  loadEncoding?(name: string): Promise<((bytes: Uint8Array) => string) | undefined>;
  loadFileSystemHost?(): Promise<FileSystemHost>;
}

/** What an archive's file system needs of Node. */
export interface FileSystemHost {
  readableOf(
    chunks: AsyncIterable<Uint8Array>,
    options: { encoding?: string | null; highWaterMark?: number; signal?: AbortSignal },
  ): AsyncIterable<Uint8Array>;
  /** A path as the system writes it, with "/" between its parts. */
  withSlashes(path: string): string;
}

export interface OpenInput {
  data: Seekable | AsyncIterable<Uint8Array>;
  name?: string;
  mtime?: Date;
  mode?: number;
  /** The length of a stream, where it was announced. */
  size?: number;
  /** How many bytes have come so far, where `data` has had an encoding removed. Expansion is measured against them. */
  received?(): number;
  /** True if a read out of turn costs a request. Whoever will read everything anyway should then go in order. */
  isRemote?: boolean;
  /** Hears that the reader will go back and forth, so that bytes which could not be fetched again are kept. */
  expectSeeks?(): void;
  /** Opens a file in the same place, by its name. */
  openSibling?(name: string): Promise<Seekable | undefined>;
}

export interface OpenOutput {
  callbacks: OutputCallbacks;
  /** It decides the default padding, and whether each entry is passed on at once ("stream", "callbacks"). */
  kind: "file" | "device" | "stdout" | "memory" | "stream" | "callbacks";
  /** True if the callbacks are ours, and done with each chunk when they return. Any others get copies. */
  isOurs?: boolean;
  /** Replaces bytes that have been written, in an output that starts empty and has no reader yet. */
  amend?(position: number, bytes: Uint8Array): void;
  /** Gives a new file these permissions, which were meant for the group `gid`. */
  adoptMode?(mode: number, gid?: number): void;
}

/** The caller's own output. */
export interface OutputCallbacks {
  open?(): MaybePromise<void>;
  /** `bytes` are its own. Returns how many it took, if not all; it is then called again with the rest. */
  write(bytes: Uint8Array<ArrayBuffer>): MaybePromise<number | void>;
  /** Called once everything is written, and not after a failure. */
  close?(): MaybePromise<void>;
  /** Called instead of `close` after a failure. */
  abort?(reason: unknown): MaybePromise<void>;
  /** Runs last, exactly once, whatever happened. After an abort it does not wait for a `write` that is pending. */
  free?(): MaybePromise<void>;
}

/** The part of a Node `Writable` that is used. */
export interface NodeWritable {
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): unknown;
  end(callback: (error?: Error | null) => void): unknown;
  destroy(error?: Error): unknown;
  on(event: "error" | "close", listener: (error?: Error) => void): unknown;
}
