import { type Chunks, NO_BYTES } from "../base/bytes.ts";
import { storedSize } from "../entry/sparse.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { openWriter, Unknowable, type Writer } from "../write/writer.ts";
import { type Entries, holdEntries, membersOf } from "./entries.ts";
import type { PackOptions } from "./in-memory.ts";
import { type Consume, linksFor, transfer } from "./transfer.ts";

// Large, so that a terabyte takes few steps. Pages that are never touched cost no memory.
const LONGEST_BLANK = 16 * 1024 * 1024;

/**
 * Exactly how long the archive of `entries` will be, or undefined where that depends on their bytes. It reads no content
 * and calls no content's function, so those that do not tell their length need a `size`.
 */
export async function archiveSize(entries: Entries, options: PackOptions & WithRegistry): Promise<number | undefined> {
  holdEntries(entries);
  const silently = { ...options, onProgress: undefined, onWarning: undefined };
  let writer: Writer | undefined;
  try {
    // The real writer runs over zeros, so no second account of a format's layout can fall out of step with it.
    writer = await openWriter({ write() {} }, silently, { measuring: true });
    if (options.textOnly) throw new Unknowable();
    await transfer(membersOf(entries, writer), blankAdder(writer), { ...options, ...linksFor(writer) });
    return (await writer.close()).bytesWritten;
  } catch (error) {
    await writer?.abort(error);
    if (error instanceof Unknowable) return undefined;
    throw error;
  }
}

function blankAdder(writer: Writer): Consume {
  let zeros = NO_BYTES;
  function* blank(length: number): Chunks {
    if (zeros.length < Math.min(length, LONGEST_BLANK)) zeros = new Uint8Array(Math.min(length * 2, LONGEST_BLANK));
    for (let left = length; left > 0; left -= zeros.length) yield zeros.subarray(0, left);
  }
  return (entry, { entry: content, error, packed }) => {
    if (entry.type === "file" && content.size === undefined && !error) throw new Unknowable();
    const open = (withHoles: boolean): Chunks => blank((withHoles ? content.size : storedSize(content)) ?? 0);
    return writer.add(entry, { entry: content, error, packed, open });
  };
}
