import type { WriteOptions } from "../base/options.ts";
import type { Output } from "../endpoints/output.ts";
import { type ArchiveEntry, isArchiveEntry } from "../entry/archive-entry.ts";
import type { Holdings } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { type Content, releaseContent } from "../write/content.ts";
import type { NewEntry } from "../write/new-entry.ts";
import { openWriter, type WriteReport, type Writer } from "../write/writer.ts";
import {
  contentOf,
  type Entries,
  holdErrorsOfEntries,
  isCollection,
  type Member,
  producerOf,
  releaseEntries,
} from "./entries.ts";
import type { SelectOptions } from "./select.ts";
import { linksFor, transfer } from "./transfer.ts";

/** An archive being written. Disposing of it before `close` aborts it. */
export interface ArchiveWriter extends AsyncDisposable {
  readonly format: string;
  readonly filters: readonly string[];
  /** What this writer can store, given its options. */
  readonly holds: Holdings;
  /**
   * Writes one entry; await it before the next. An entry from `openArchive` brings its own content.
   * An entry that is refused leaves the archive usable. A failure while writing aborts it.
   */
  add(entry: NewEntry | ArchiveEntry, content?: Content): Promise<void>;
  /** Writes each of `entries` in turn. Any failure aborts the archive. */
  addAll(entries: Entries, options?: SelectOptions): Promise<void>;
  /** Completes the archive. Only now does a file get its name. */
  close(): Promise<WriteReport>;
  /** Gives up, leaving the old file or none. */
  abort(reason?: unknown): Promise<void>;
}

/** Opens an archive for writing. The options are fixed from here on. */
export async function createArchive(output: Output, options: WriteOptions & WithRegistry): Promise<ArchiveWriter> {
  const writer = await openWriter(output, options);
  return Object.assign(writer, {
    addAll(entries: Entries, selection: SelectOptions = {}) {
      holdErrorsOfEntries(entries);
      return addAll(writer, entries, selection);
    },
  });
}

export async function addAll(writer: Writer, entries: Entries, options: SelectOptions): Promise<void> {
  try {
    writer.checkReady();
    const producer = producerOf(entries, writer.operation);
    const members = isCollection(entries) ? producer : releasedInTurn(producer);
    await transfer(members, (entry, member) => writer.add(entry, contentOf(member)), {
      ...options,
      ...linksFor(writer, producer),
    });
  } catch (error) {
    await writer.abort(error);
    throw error;
  } finally {
    await releaseEntries(entries);
  }
}

/** A generator may have opened a stream for an entry that was then left out. */
async function* releasedInTurn(members: AsyncIterable<Member>): AsyncGenerator<Member> {
  for await (const member of members) {
    try {
      yield member;
    } finally {
      if (!isArchiveEntry(member)) await releaseContent(member.content);
    }
  }
}
