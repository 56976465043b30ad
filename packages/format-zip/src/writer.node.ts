import { loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import {
  ArchiveError,
  type Chunks,
  type Entry,
  encodeText,
  type FormatWriter,
  type Refusal,
  type Sink,
  type WriteContext,
} from "@raft-archive/core";
import { NO_BYTES, tidyPath } from "@raft-archive/core/internal";
import { coreCount } from "@raft-archive/threads";
import { FULL_16 } from "./layout.ts";
import { Backlog } from "./writing/backlog.ts";
import { Container } from "./writing/container.node.ts";
import { describe, nameOf } from "./writing/description.ts";
import { describeMimetype, isMimetype, patienceFor } from "./writing/mimetype.ts";
import { type Packing, type Parcel, pack } from "./writing/packer.node.ts";

const DEFAULT_LEVEL = 6;
const BACKLOG_PER_THREAD = 4 * 1024 * 1024;
/** The size of Node's thread pool, unless it was changed. */
const MOST_THREADS = 4;

export async function writeZip(sink: Sink, context: WriteContext): Promise<FormatWriter> {
  const { level = DEFAULT_LEVEL, threads = coreCount() } = context.options;
  if (!(Number.isInteger(level) && level >= 0 && level <= 9)) {
    throw new ArchiveError("usage", `the level for zip must be from 0 to 9, not ${level}`);
  }
  const container = new Container(sink, context);
  const backlog = new Backlog(Math.min(threads, MOST_THREADS) * BACKLOG_PER_THREAD);
  const packing: Packing = {
    container,
    backlog,
    engine: await loadDeflateEngine(context.options),
    parallel: threads > 1,
    createSpool: () => context.createSpool(),
  };
  /** How much output may be held back for a mimetype entry. Undefined until an entry other than "." has come. */
  let patience: number | undefined;
  container.holdBack();

  function parcelOf(entry: Entry, content: Chunks): Parcel {
    const description = describe(entry, context);
    if (entry.type === "file") return { description, content, size: entry.size, level };
    const target = entry.type === "symlink" ? encodeText(entry.linkTarget ?? "") : NO_BYTES;
    // Some readers take a link's data for its target without looking at the method.
    return { description, content: [target], size: target.length, level: 0 };
  }

  async function addMimetype(entry: Entry, content: Chunks): Promise<void> {
    await backlog.drain();
    if (!container.isUnstarted) {
      const message = "came too late to be the first entry; an output named .epub or .odt waits for it";
      context.warn("mimetype-not-first", message, entry.path);
      return pack({ ...parcelOf(entry, content), level: 0 }, packing);
    }
    await container.release(async () => {
      await pack({ description: describeMimetype(entry, context), content, size: entry.size, level: 0 }, packing);
      await backlog.drain();
    });
  }

  async function stopWaiting(): Promise<void> {
    patience = Infinity;
    await backlog.drain();
    await container.release();
  }

  return {
    takesUnknownSize: true,
    refuse,
    async add(entry, content) {
      if (isMimetype(entry)) return addMimetype(entry, content);
      if (patience === undefined && tidyPath(entry.path) !== "") patience = patienceFor(context.name, entry);
      if (patience !== undefined && container.heldBytes + (entry.size ?? 0) >= patience) await stopWaiting();
      await pack(parcelOf(entry, content), packing);
    },
    async finish() {
      await backlog.drain();
      await container.finish();
    },
  };
}

function refuse(entry: Entry): Refusal | undefined {
  const name = nameOf(entry);
  if (entry.type !== "directory" && name.endsWith("/")) return { reason: "the name would make it a directory" };
  const isTooLong = name.length * 3 > FULL_16 && encodeText(name).length > FULL_16;
  return isTooLong ? { reason: `the name is longer than ${FULL_16} bytes` } : undefined;
}
