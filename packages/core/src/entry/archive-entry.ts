import { type Chunks, collect, concat, NO_BYTES } from "../base/bytes.ts";
import type { ArchiveError } from "../base/errors.ts";
import type { Entry } from "./entry.ts";

/** An entry that has been read, with access to its content. The content can be read once, before the next entry. */
export interface ArchiveEntry extends Entry, AsyncIterable<Uint8Array> {
  /** Set when the entry is listed but unusable. Reading it throws this. */
  readonly error?: ArchiveError;
  bytes(): Promise<Uint8Array>;
  /** The content as UTF-8. */
  text(): Promise<string>;
  stream(): ReadableStream<Uint8Array>;
  /** The content without the zeros of a sparse file's holes: the data of each extent in turn. */
  storedChunks(): Chunks;
}

/** Opens the content, with the holes of a sparse file filled in or left out. */
export type ReadContent = (withHoles: boolean) => Chunks;

class EntryWithContent {
  readonly #open: ReadContent;

  constructor(open: ReadContent) {
    this.#open = open;
  }

  async bytes(): Promise<Uint8Array> {
    // The empty chunks force a copy: a view would pin a whole read buffer, and let the caller change it.
    const chunks = [NO_BYTES, NO_BYTES];
    for await (const chunk of this.#open(true)) chunks.push(chunk);
    return concat(chunks);
  }

  async text(): Promise<string> {
    return new TextDecoder().decode(await collect(this.#open(true)));
  }

  stream(): ReadableStream<Uint8Array> {
    const chunks = this[Symbol.asyncIterator]();
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    };
    return new ReadableStream({ pull, cancel: async () => void (await chunks.return()) }, { highWaterMark: 0 });
  }

  storedChunks(): Chunks {
    return this.#open(false);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    yield* this.#open(true);
  }
}

export function createArchiveEntry(fields: Entry & { error?: ArchiveError }, open: ReadContent): ArchiveEntry {
  const entry = Object.assign(new EntryWithContent(open), fields);
  // The key itself tells a writer that a copy of this entry stands for some content.
  if (entry.type === "file") entry.size ??= undefined;
  return entry;
}

export function isArchiveEntry(value: unknown): value is ArchiveEntry {
  return value instanceof EntryWithContent;
}
