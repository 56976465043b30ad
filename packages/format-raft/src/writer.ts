import {
  type Chunks,
  checkLimit,
  type Entry,
  encodeText,
  type FormatWriter,
  type MaybePromise,
  type Sink,
  Source,
  type WriteContext,
} from "@raft-archive/core";
import { between, borrower, EmptyDirectories } from "@raft-archive/core/internal";
import { HOLDINGS, isExecutable, whatShapesTheTree } from "./holdings.ts";
import { fitsNameLine, nameLineOf } from "./names.ts";
import { encodeRecord, looksLikeRecord, RECORD_MAGIC, RECORD_NAME, recordLines } from "./record.ts";

const SIGNATURE = encodeText("RAFT/1\n\n");
const SEPARATOR = encodeText("\n\n");

export async function writeRaft(sink: Sink, context: WriteContext): Promise<FormatWriter> {
  const mode = context.options.metadata ?? "auto";
  const directories = new EmptyDirectories();

  function writeFrame(name: string, size: number, content: Chunks): MaybePromise<void> {
    return sink.writeAll(between(encodeText(`${name}\n${size}\n`), content, SEPARATOR));
  }

  function writeRecord(entry: Entry): MaybePromise<void> {
    const record = encodeRecord(recordLines(mode === "all" ? entry : whatShapesTheTree(entry)));
    checkLimit(context.limits, "metadataSize", record.length);
    return writeFrame(RECORD_NAME, record.length, [record]);
  }

  async function writeWithRecord(entry: Entry, content: Chunks): Promise<void> {
    await writeRecord(entry);
    await writeFrame(nameLineOf(entry.path), entry.size ?? 0, content);
  }

  function writeFile(entry: Entry, content: Chunks): MaybePromise<void> {
    const hasMetadata = mode === "all" ? recordLines(entry).length > 1 : mode === "auto" && isExecutable(entry);
    if (hasMetadata || !fitsNameLine(entry.path)) return writeWithRecord(entry, content);
    if (mode === "auto" && entry.extra?.size) context.lose("extra");
    return writeFrame(entry.path, entry.size ?? 0, content);
  }

  /** A user's own file that has a record's name must not be taken for one. */
  async function writeNamesake(entry: Entry, content: Chunks): Promise<void> {
    const source = new Source(content);
    if (!looksLikeRecord(await source.peek(RECORD_MAGIC.length))) await writeFile(entry, source.chunks());
    else if (mode === "none") await writeFrame(`./${RECORD_NAME}`, entry.size ?? 0, source.chunks());
    else await writeWithRecord(entry, source.chunks());
  }

  await sink.write(context.appending ? SEPARATOR : SIGNATURE);
  return borrower<FormatWriter>({
    holds: HOLDINGS[mode],
    // Whether such a file needs a record of its own depends on its first line.
    hasFixedLength: ({ type, path, size = 0 }) => type !== "file" || path !== RECORD_NAME || size < RECORD_MAGIC.length,
    refuse({ path }) {
      if (mode !== "none" || fitsNameLine(path)) return undefined;
      return { reason: "the name is empty, has a line break or is not UTF-8" };
    },
    async add(entry, content) {
      if (mode === "auto" && !directories.note(entry)) return;
      if (entry.type !== "file") return writeRecord(entry);
      return entry.path === RECORD_NAME ? writeNamesake(entry, content) : writeFile(entry, content);
    },
    async finish() {
      for (const entry of directories.remaining()) await writeRecord(entry);
    },
  });
}
