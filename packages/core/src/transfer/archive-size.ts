import { type Chunks, NO_BYTES } from "../base/bytes.ts";
import { accessOf, createArchiveEntry, isArchiveEntry } from "../entry/archive-entry.ts";
import type { Entry } from "../entry/entry.ts";
import { storedSize } from "../entry/sparse.ts";
import type { Format, WriteFormat } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { sizeOf } from "../write/content.ts";
import { openWriter, type Writer } from "../write/writer.ts";
import { contentOf, type Entries, holdErrorsOfEntries, type Member, producerOf } from "./entries.ts";
import type { PackOptions } from "./in-memory.ts";
import { linksFor, transfer } from "./transfer.ts";

// Large, so that a terabyte takes few steps. Pages that are never touched cost no memory.
const LONGEST_BLANK = 16 * 1024 * 1024;

/** Ends the measuring. It is no failure, and never reaches the caller. */
class Unknowable extends Error {}

/**
 * Exactly how long the archive of `entries` will be, or undefined where that depends on their bytes. It reads no content
 * and calls no content's function, so those that do not tell their length need a `size`.
 */
export async function archiveSize(entries: Entries, options: PackOptions & WithRegistry): Promise<number | undefined> {
  holdErrorsOfEntries(entries);
  // The real writer runs over zeros, so no second account of a format's layout can fall out of step with it.
  const registry = { ...options.registry, formats: options.registry.formats.map(measuring) };
  const writer = await openWriter(
    { write() {} },
    { ...options, registry, onProgress: undefined, onWarning: undefined },
  );
  try {
    if (writer.filters.length > 0) throw new Unknowable();
    const producer = producerOf(entries, writer.operation);
    await transfer(producer, blankAdder(writer), { ...options, ...linksFor(writer, producer) });
    return (await writer.close()).bytesWritten;
  } catch (error) {
    await writer.abort(error);
    if (error instanceof Unknowable) return undefined;
    throw error;
  }
}

function blankAdder(writer: Writer): (entry: Entry, member: Member) => Promise<void> {
  let zeros = NO_BYTES;
  function* blank(length: number): Chunks {
    if (zeros.length < Math.min(length, LONGEST_BLANK)) zeros = new Uint8Array(Math.min(length * 2, LONGEST_BLANK));
    for (let left = length; left > 0; left -= zeros.length) yield zeros.subarray(0, left);
  }
  return (entry, member) => {
    if (entry.type !== "file") return writer.add(entry);
    const content = contentOf(member) ?? "";
    const size = sizeOf(content) ?? entry.size;
    if (size === undefined) throw new Unknowable();
    const read = isArchiveEntry(content) ? content : undefined;
    const fields = { ...entry, size, sparse: read?.sparse, error: read?.error };
    const open = (withHoles: boolean): Chunks => blank(withHoles ? size : (storedSize(fields) ?? 0));
    return writer.add(entry, createArchiveEntry(fields, open, { packed: read && accessOf(read).packed }));
  };
}

/** The format with a writer that gives up at the first entry whose length it cannot vouch for. */
function measuring(format: Format): Format {
  const { loadWriter } = format;
  if (!loadWriter) return format;
  const write: WriteFormat = async (sink, context) => {
    const writer = await (await loadWriter.call(format))(sink, { ...context, measuring: true });
    return {
      holds: writer.holds,
      refuse: (entry) => writer.refuse?.(entry),
      takesPacked(entry, packing) {
        if (writer.takesPacked?.(entry, packing)) throw new Unknowable();
        return false;
      },
      async add(entry, content) {
        if (!writer.hasFixedLength?.(entry)) throw new Unknowable();
        await writer.add(entry, content);
      },
      async finish() {
        if (!writer.hasFixedLength) throw new Unknowable();
        await writer.finish();
      },
      abort: () => writer.abort?.(),
    };
  };
  return { ...format, loadWriter: async () => write };
}
