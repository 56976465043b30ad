import { webStreamOf } from "../entry/archive-entry.ts";
import { Directory, type TreeNode } from "../read/lookup/tree.ts";
import { Source } from "../stream/source.ts";
import { boundsOf, optionsOf, present } from "./arguments.ts";
import type { Contents } from "./contents.ts";
import { checkRange, systemError, wrongType } from "./failures.ts";
import type { BigIntStats, Bytes, NodeReadable, ReadPlace, ReadStreamOptions, Stats } from "./types.ts";
import type { View } from "./view.ts";

const DEFAULT_BUFFER_SIZE = 16 * 1024;

/** What a handle uses of its file system. */
export interface Surroundings {
  view: View;
  contents: Contents;
  handles: Map<number, Handle>;
  readableOf(chunks: AsyncIterable<Uint8Array>, options: ReadStreamOptions): NodeReadable;
}

/** An open file. Reads that follow on from each other share one decoder, and are verified like a whole read. */
export class Handle {
  fd: number;

  readonly #node: TreeNode;
  readonly #system: Surroundings;
  /** Where a read without a position starts. */
  #position = 0;
  /** Where the last read ended. */
  #reached = 0;
  #run?: { source: Source; start: number };
  #queue: Promise<unknown> = Promise.resolve();

  constructor(fd: number, node: TreeNode, system: Surroundings) {
    this.fd = fd;
    this.#node = node;
    this.#system = system;
    system.handles.set(fd, this);
  }

  async read(...args: unknown[]): Promise<{ bytesRead: number; buffer: ArrayBufferView }> {
    const { buffer, room, position } = readArgumentsOf(args);
    return this.#inTurn("read", async () => {
      const bytesRead = room.length === 0 ? 0 : await this.#fill(room, position ?? this.#position);
      if (position === undefined) this.#position += bytesRead;
      return { bytesRead, buffer };
    });
  }

  readFile(options?: string | { encoding?: string | null; signal?: AbortSignal } | null): Promise<Bytes | string> {
    const { encoding, signal } = optionsOf(options);
    return this.#inTurn("read", async () => {
      const rest = (await this.#system.contents.gather(this.#node, signal)).subarray(this.#position);
      this.#position += rest.length;
      return present(rest, encoding);
    });
  }

  stat(options?: { bigint?: boolean }): Promise<Stats | BigIntStats> {
    return this.#inTurn("fstat", async () => {
      await this.#system.contents.measure(this.#node);
      return this.#system.view.statsOf(this.#node, options?.bigint);
    });
  }

  createReadStream(options: ReadStreamOptions & { autoClose?: boolean } = {}): NodeReadable {
    const chunks = this.#chunks(...boundsOf({ ...options, start: options.start ?? this.#position }));
    const stream = this.#system.readableOf(chunks, options);
    return options.autoClose === false ? stream : stream.once("close", () => void this.close());
  }

  readableWebStream(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return webStreamOf(this.#chunks(this.#position, Infinity));
  }

  async close(): Promise<void> {
    this.#system.handles.delete(this.fd);
    this.fd = -1;
    await this.#queue;
    await this.#endRun();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async *#chunks(start: number, end: number): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
    if (this.fd < 0) throw systemError("EBADF", "read");
    yield* this.#system.contents.read(this.#node, start, end);
  }

  #inTurn<Result>(syscall: string, work: () => Promise<Result>): Promise<Result> {
    if (this.fd < 0) return Promise.reject(systemError("EBADF", syscall));
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  async #fill(room: Uint8Array, position: number): Promise<number> {
    const { view, contents } = this.#system;
    const node = this.#node;
    const canJump = node instanceof Directory || view.itemAt(node).part !== undefined;
    const isJump = position !== this.#reached;
    if (position < this.#reached || (isJump && canJump)) await this.#endRun();
    // A jump may be followed by another, so nothing is read ahead for it.
    const isAlone = isJump && canJump && position > 0;
    const end = isAlone ? position + room.length : Infinity;
    this.#run ??= { source: new Source(contents.read(node, position, end)), start: position };
    const { source, start } = this.#run;
    let filled = 0;
    try {
      while (filled < room.length && (await source.fill(1))) {
        const gap = position + filled - start - source.position;
        const bytes = source.look(gap || room.length - filled);
        source.consume(bytes.length);
        if (gap > 0) continue;
        room.set(bytes, filled);
        filled += bytes.length;
      }
    } finally {
      if (isAlone || source.failure) await this.#endRun();
    }
    this.#reached = position + filled;
    return filled;
  }

  async #endRun(): Promise<void> {
    const run = this.#run;
    this.#run = undefined;
    await run?.source.close();
  }
}

/** Takes `(buffer, offset, length, position)`, `(buffer, options)` or `(options)`. */
function readArgumentsOf([first, second, ...more]: unknown[]): {
  buffer: ArrayBufferView;
  room: Uint8Array;
  position?: number;
} {
  const place = typeof second === "object" && second ? second : { offset: second, length: more[0], position: more[1] };
  const given = (ArrayBuffer.isView(first) ? { ...place, buffer: first } : (first ?? {})) as ReadPlace & {
    buffer?: unknown;
  };
  const buffer = given.buffer ?? present(new Uint8Array(DEFAULT_BUFFER_SIZE));
  if (!ArrayBuffer.isView(buffer)) throw wrongType("buffer", "a typed array or a DataView");
  const offset = given.offset ?? 0;
  checkRange("offset", offset, 0, buffer.byteLength);
  const length = given.length ?? buffer.byteLength - offset;
  checkRange("length", length, 0, buffer.byteLength - offset);
  const position = Number(given.position ?? -1);
  checkRange("position", position, -1);
  const room = new Uint8Array(buffer.buffer, buffer.byteOffset + offset, length);
  return { buffer, room, position: position < 0 ? undefined : position };
}
