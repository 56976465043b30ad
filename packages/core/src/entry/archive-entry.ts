import { type Chunks, collect, owned } from "../base/bytes.ts";
import type { ArchiveError } from "../base/errors.ts";
import type { Entry } from "./entry.ts";
import { type Member, withEntry } from "./member.ts";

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

/** A member's public face, whose chunks are the caller's own. */
class EntryWithContent {
  readonly #member: Member;

  constructor(member: Member) {
    this.#member = member;
  }

  static memberOf(entry: object): Member {
    return (entry as EntryWithContent).#member;
  }

  async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    return collect(this.#member.open(true, true));
  }

  async text(): Promise<string> {
    return new TextDecoder().decode(await this.bytes());
  }

  stream(): ReadableStream<Uint8Array> {
    return webStreamOf(this[Symbol.asyncIterator]());
  }

  storedChunks(): Chunks {
    return owned(this.#member.open(false));
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    yield* owned(this.#member.open(true));
  }
}

/** It reads nothing until it is read itself. */
export function webStreamOf<Chunk>(chunks: AsyncGenerator<Chunk, void>): ReadableStream<Chunk> {
  const pull = async (controller: ReadableStreamDefaultController<Chunk>): Promise<void> => {
    const next = await chunks.next();
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  };
  return new ReadableStream({ pull, cancel: async () => void (await chunks.return()) }, { highWaterMark: 0 });
}

export function archiveEntryOf(member: Member): ArchiveEntry {
  const entry = Object.assign(new EntryWithContent(member), member.entry, member.error && { error: member.error });
  // The key itself tells a writer that a copy of this entry stands for some content.
  if (entry.type === "file") entry.size ??= undefined;
  return entry as ArchiveEntry;
}

export function isArchiveEntry(value: unknown): value is ArchiveEntry {
  return value instanceof EntryWithContent;
}

/** The member behind an entry that has come back from the caller, under `fields`. */
export function memberBehind(entry: ArchiveEntry, fields: Entry): Member {
  // A map describes the content that it was read with, and no other.
  const { size = fields.size, sparse } = fields.type === "file" ? entry : ({} as Partial<Entry>);
  return withEntry(EntryWithContent.memberOf(entry), Object.assign(fields, { size, sparse }));
}
