import { ArchiveError } from "../base/errors.ts";
import type { WriteOptions } from "../base/options.ts";
import type { Output } from "../endpoints/output.ts";
import { type ArchiveEntry, isArchiveEntry } from "../entry/archive-entry.ts";
import type { Holdings } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import type { SelectOptions } from "../select/selection.ts";
import { type Content, memberOf } from "../write/content.ts";
import { completeEntry, type NewEntry } from "../write/new-entry.ts";
import { openWriter, stillBusy, type WriteReport, type Writer } from "../write/writer.ts";
import { DiskEntries, type Entries, holdEntries, membersOf, releaseEntries } from "./entries.ts";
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
  let isAdding = false;

  async function add(given: NewEntry, content: Content | undefined = isArchiveEntry(given) ? given : undefined) {
    // The writer may be done at once. Calls that overlap must fail all the same, and not only now and then.
    if (isAdding) throw stillBusy();
    const entry = completeEntry(given);
    if (entry.type === "file" && content === undefined && "size" in given && given.size !== 0) {
      const hint = "A copy of an entry does not bring its content: call add({ ...entry, path }, entry).";
      throw new ArchiveError("usage", "a file with a size needs content", { entry: entry.path, hint });
    }
    isAdding = true;
    try {
      await writer.add(entry, memberOf(entry, content, writer.operation));
      await writer.operation.pace();
    } finally {
      isAdding = false;
    }
  }

  return {
    format: writer.format,
    filters: writer.filters,
    holds: writer.holds,
    add,
    addAll(entries, selection = {}) {
      holdEntries(entries);
      return addAll(writer, entries, selection);
    },
    close: () => writer.close(),
    abort: (reason) => writer.abort(reason),
    [Symbol.asyncDispose]: () => writer.abort(new ArchiveError("state", "the archive was disposed of before close()")),
  };
}

export async function addAll(writer: Writer, entries: Entries, options: SelectOptions): Promise<void> {
  try {
    writer.checkReady();
    const settings = { ...options, ...linksFor(writer), reproducible: writer.isReproducible };
    const addEach = (): Promise<void> => transfer(membersOf(entries, writer), writer.add, settings);
    await (entries instanceof DiskEntries ? writer.losses.whileFromDisk(addEach) : addEach());
  } catch (error) {
    await writer.abort(error);
    throw error;
  } finally {
    await releaseEntries(entries);
  }
}
