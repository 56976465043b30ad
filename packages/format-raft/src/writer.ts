import {
  type Chunks,
  checkLimit,
  type Entry,
  type MaybePromise,
  type Sink,
  Source,
  type WriteContext,
} from "@raft-archive/core";
import { after, type EditingWriter, EmptyDirectories } from "@raft-archive/core/contract";
import { HOLDINGS, isExecutable, isPrivate, whatShapesTheTree } from "./holdings.ts";
import { fitsNameLine, nameLineOf } from "./names.ts";
import { encodeRecord, looksLikeRecord, RECORD_MAGIC, RECORD_NAME, recordLines } from "./record.ts";

const SIGNATURE = "RAFT/1\n\n";
const SEPARATOR = "\n\n";

/** In an edit, the level of metadata may rise from one entry to the next. */
export async function writeRaft(
  sink: Sink,
  context: WriteContext,
  modeNow = (): keyof typeof HOLDINGS => context.options.metadata ?? "auto",
): Promise<EditingWriter> {
  let mode = modeNow();
  const directories = new EmptyDirectories();
  const endFrame = (): MaybePromise<void> => sink.writeText(SEPARATOR);

  function writeFrame(name: string, size: number, content: Chunks): MaybePromise<void> {
    // Apart, since a long joined string would have to be flattened.
    const head = after(sink.writeText(name), () => sink.writeText(`\n${size}\n`));
    const written = after(head, () => sink.writeAll(content));
    return after(written, endFrame);
  }

  function writeRecord(entry: Entry): MaybePromise<void> {
    const record = encodeRecord(recordLines(mode === "all" ? entry : whatShapesTheTree(entry)));
    checkLimit(context.limits, "metadataSize", record.length);
    return writeFrame(RECORD_NAME, record.length, [record]);
  }

  function writeWithRecord(entry: Entry, content: Chunks): MaybePromise<void> {
    return after(writeRecord(entry), () => writeFrame(nameLineOf(entry.path), entry.size ?? 0, content));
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
    if (!looksLikeRecord(await source.peek(RECORD_MAGIC.length))) await writeFile(entry, source.lend());
    else if (mode === "none") await writeFrame(`./${RECORD_NAME}`, entry.size ?? 0, source.lend());
    else await writeWithRecord(entry, source.lend());
  }

  await sink.writeText(context.appending ? SEPARATOR : SIGNATURE);
  return {
    get holds() {
      return HOLDINGS[modeNow()];
    },
    // Whether such a file needs a record of its own depends on its first line.
    hasFixedLength: ({ type, path, size = 0 }) => type !== "file" || path !== RECORD_NAME || size < RECORD_MAGIC.length,
    refuse({ path }) {
      if (mode !== "none" || fitsNameLine(path)) return undefined;
      return { reason: "the name is empty, has a line break or is not UTF-8" };
    },
    add(entry, content) {
      mode = modeNow();
      if (mode !== "all" && isPrivate(entry) && !(mode === "auto" && isExecutable(entry))) {
        const message =
          "others may not read this, but they can once it is extracted; --metadata all (metadata) keeps modes";
        context.warnOnce("private-mode", message, entry.path);
      }
      if (mode === "auto" && !directories.note(entry)) return;
      if (entry.type !== "file") return writeRecord(entry);
      return entry.path === RECORD_NAME ? writeNamesake(entry, content) : writeFile(entry, content);
    },
    copy(entry, original) {
      // A directory that has its record needs no other, like one that holds a file.
      directories.note(entry.type === "directory" ? { path: `${entry.path}/-`, type: "file" } : entry);
      return sink.writeAll(original);
    },
    async finish() {
      for (const entry of directories.remaining()) await writeRecord(entry);
    },
  };
}
