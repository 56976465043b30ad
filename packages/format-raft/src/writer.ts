import { type Chunks, checkLimit, type Entry, type Sink, Source, type WriteContext } from "@raft-archive/core";
import { EmptyDirectories, type InnerWriter, run, type Steps, wait } from "@raft-archive/core/contract";
import { HOLDINGS, isExecutable, whatShapesTheTree } from "./holdings.ts";
import { fitsNameLine, nameLineOf } from "./names.ts";
import { encodeRecord, looksLikeRecord, RECORD_MAGIC, RECORD_NAME, recordLines } from "./record.ts";

const SIGNATURE = "RAFT/1\n\n";
const SEPARATOR = "\n\n";

export async function writeRaft(sink: Sink, context: WriteContext): Promise<InnerWriter> {
  const mode = context.options.metadata ?? "auto";
  const directories = new EmptyDirectories();

  function* writeFrame(name: string, size: number, content: Chunks): Steps {
    yield* wait(sink.writeText(name));
    yield* wait(sink.writeText(`\n${size}\n`));
    yield* wait(sink.writeAll(content));
    yield* wait(sink.writeText(SEPARATOR));
  }

  function writeRecord(entry: Entry): Steps {
    const record = encodeRecord(recordLines(mode === "all" ? entry : whatShapesTheTree(entry)));
    checkLimit(context.limits, "metadataSize", record.length);
    return writeFrame(RECORD_NAME, record.length, [record]);
  }

  function* writeWithRecord(entry: Entry, content: Chunks): Steps {
    yield* writeRecord(entry);
    yield* writeFrame(nameLineOf(entry.path), entry.size ?? 0, content);
  }

  function writeFile(entry: Entry, content: Chunks): Steps {
    const hasMetadata = mode === "all" ? recordLines(entry).length > 1 : mode === "auto" && isExecutable(entry);
    if (hasMetadata || !fitsNameLine(entry.path)) return writeWithRecord(entry, content);
    if (mode === "auto" && entry.extra?.size) context.lose("extra");
    return writeFrame(entry.path, entry.size ?? 0, content);
  }

  /** A user's own file that has a record's name must not be taken for one. */
  function* writeNamesake(entry: Entry, content: Chunks): Steps {
    const source = new Source(content);
    if (!looksLikeRecord(yield* wait(source.peek(RECORD_MAGIC.length)))) yield* writeFile(entry, source.lend());
    else if (mode === "none") yield* writeFrame(`./${RECORD_NAME}`, entry.size ?? 0, source.lend());
    else yield* writeWithRecord(entry, source.lend());
  }

  await sink.writeText(context.appending ? SEPARATOR : SIGNATURE);
  return {
    holds: HOLDINGS[mode],
    // Whether such a file needs a record of its own depends on its first line.
    hasFixedLength: ({ type, path, size = 0 }) => type !== "file" || path !== RECORD_NAME || size < RECORD_MAGIC.length,
    refuse({ path }) {
      if (mode !== "none" || fitsNameLine(path)) return undefined;
      return { reason: "the name is empty, has a line break or is not UTF-8" };
    },
    add(entry, content) {
      if (mode === "auto" && !directories.note(entry)) return;
      if (entry.type !== "file") return run(writeRecord(entry));
      return run(entry.path === RECORD_NAME ? writeNamesake(entry, content) : writeFile(entry, content));
    },
    async finish() {
      for (const entry of directories.remaining()) await run(writeRecord(entry));
    },
  };
}
