import type { ReadOptions } from "../base/options.ts";
import type { Input } from "../endpoints/input.ts";
import { type ArchiveEntry, archiveEntryOf } from "../entry/archive-entry.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { openCursor, stillPending } from "./cursor.ts";

/** An open archive. Iterating yields its entries and closes it at the end, or on leaving the loop. */
export interface ArchiveReader extends AsyncIterable<ArchiveEntry>, AsyncDisposable {
  /** The name of the format that was detected. */
  readonly format: string;
  /** In the order of their extensions: innermost first. */
  readonly filters: readonly string[];
  /** The next entry, or undefined at the end. What was not read of the last one is skipped. */
  next(): Promise<ArchiveEntry | undefined>;
  /**
   * The entry that extraction would leave at `path`, without reading other contents where the format allows.
   * Its content stays readable until the archive is closed. A compressed or piped input is spooled first.
   */
  get(path: string): Promise<ArchiveEntry | undefined>;
  /** Releases the input. Reading to the end does so too. */
  close(): Promise<void>;
}

/** Detects the input's filters and format from its bytes, and opens it for reading. */
export async function openArchive(input: Input, options: ReadOptions & WithRegistry): Promise<ArchiveReader> {
  const cursor = await openCursor(input, options);
  let isAdvancing = false;

  async function step(): Promise<IteratorResult<ArchiveEntry, undefined>> {
    // The cursor may answer at once. Calls that overlap must fail all the same, and not only now and then.
    if (isAdvancing) throw stillPending();
    isAdvancing = true;
    try {
      const { done, value } = await cursor.next();
      return done ? { done, value } : { done: false, value: archiveEntryOf(value) };
    } finally {
      isAdvancing = false;
    }
  }

  return {
    format: cursor.format,
    filters: cursor.filters,
    next: async () => (await step()).value,
    async get(path) {
      const member = (await cursor.lookup()).find(path);
      return member && archiveEntryOf(member);
    },
    close: () => cursor.close(),
    [Symbol.asyncDispose]: () => cursor.close(),
    [Symbol.asyncIterator]() {
      cursor.operation.checkOpen();
      return { next: step, return: () => cursor.close().then(() => ({ done: true, value: undefined })) };
    },
  };
}
