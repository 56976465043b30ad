import { type Chunks, collect, concat, NO_BYTES } from "../base/bytes.ts";
import type { ArchiveError } from "../base/errors.ts";
import type { Entry } from "./entry.ts";

/** An entry that has been read, with access to its content. The content can be read once, before the next entry. */
export interface ArchiveEntry extends Entry, AsyncIterable<Uint8Array<ArrayBuffer>> {
  /** Set when the entry is listed but unusable. Reading it throws this. */
  readonly error?: ArchiveError;
  /** The name's bytes, where they are not UTF-8 and no known encoding explains them. */
  rawPath?: Uint8Array<ArrayBuffer>;
  /** Extended attributes, by name. */
  xattrs?: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
  /** The content, gathered in memory. */
  bytes(): Promise<Uint8Array<ArrayBuffer>>;
  /** The content as UTF-8. */
  text(): Promise<string>;
  /** The content as a web stream. */
  stream(): ReadableStream<Uint8Array<ArrayBuffer>>;
  /** The content without the zeros of a sparse file's holes: the data of each extent in turn. */
  storedChunks(): Iterable<Uint8Array<ArrayBuffer>> | AsyncIterable<Uint8Array<ArrayBuffer>>;
}

/** Content that is still compressed. Core hands it from a reader to a writer, and never looks inside. */
export interface PackedContent {
  /** Says how the bytes are packed, in a type that the format's reader and writer share. */
  readonly packing: unknown;
  /**
   * The packed bytes. What they stand for is verified before they end, and each length that is decoded on the way
   * goes to `count`, which throws at a limit.
   */
  chunks(count: (length: number) => void): Chunks;
}

/**
 * Opens the content, with the holes of a sparse file filled in or left out.
 * `gathered` says that all of it will be held in memory, where less is allowed.
 */
export type ReadContent = (withHoles: boolean, gathered?: boolean) => Chunks;

/** The ways to an entry's content that callers do not see. */
export interface ContentAccess {
  open: ReadContent;
  packed?: { packing: unknown; open(): Chunks };
  /** For a hard link: the entry that it stands for, where that can still be had. */
  resolveLink?(): Promise<ArchiveEntry | undefined>;
}

class EntryWithContent {
  readonly #access: ContentAccess;

  constructor(access: ContentAccess) {
    this.#access = access;
  }

  static accessOf(entry: object): ContentAccess {
    return (entry as EntryWithContent).#access;
  }

  async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    // The empty chunks force a copy: a view would pin a whole read buffer, and let the caller change it.
    const chunks = [NO_BYTES, NO_BYTES];
    for await (const chunk of this.#access.open(true, true)) chunks.push(chunk);
    return concat(chunks) as Uint8Array<ArrayBuffer>;
  }

  async text(): Promise<string> {
    return new TextDecoder().decode(await collect(this.#access.open(true, true)));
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
    return this.#access.open(false);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    yield* this.#access.open(true);
  }
}

export function createArchiveEntry(
  fields: Entry & { error?: ArchiveError },
  open: ReadContent,
  access?: Omit<ContentAccess, "open">,
): ArchiveEntry {
  const entry = Object.assign(new EntryWithContent({ open, ...access }), fields);
  // The key itself tells a writer that a copy of this entry stands for some content.
  if (entry.type === "file") entry.size ??= undefined;
  // Readers are typed for any buffer, but hand over none that is shared between threads.
  return entry as ArchiveEntry;
}

export function isArchiveEntry(value: unknown): value is ArchiveEntry {
  return value instanceof EntryWithContent;
}

export function accessOf(entry: ArchiveEntry): ContentAccess {
  return EntryWithContent.accessOf(entry);
}
