import {
  type Chunks,
  checkLimit,
  type Entry,
  encodeText,
  type FormatWriter,
  type Sink,
  Source,
  type WriteContext,
} from "@raft-archive/core";
import { EmptyDirectories } from "@raft-archive/core/internal";
import { HOLDINGS, isExecutable, whatShapesTheTree } from "./holdings.ts";
import { nameLineOf } from "./names.ts";
import { encodeRecord, looksLikeRecord, RECORD_MAGIC, RECORD_NAME, recordLines } from "./record.ts";

const SIGNATURE = encodeText("RAFT/1\n\n");
const SEPARATOR = encodeText("\n\n");

export async function writeRaft(sink: Sink, context: WriteContext): Promise<FormatWriter> {
  const mode = context.options.metadata ?? "auto";
  const directories = new EmptyDirectories();

  async function writeFrame(name: string, size: number, content: Chunks): Promise<void> {
    await sink.write(encodeText(`${name}\n${size}\n`));
    await sink.writeAll(content);
    await sink.write(SEPARATOR);
  }

  function writeRecord(entry: Entry): Promise<void> {
    const record = encodeRecord(recordLines(mode === "all" ? entry : whatShapesTheTree(entry)));
    checkLimit(context.limits, "metadataSize", record.length);
    return writeFrame(RECORD_NAME, record.length, [record]);
  }

  async function writeFile(entry: Entry, given: Chunks): Promise<void> {
    let name = nameLineOf(entry.path);
    let content = given;
    let mimicsRecord = false;
    if (name === RECORD_NAME) {
      const source = new Source(given);
      mimicsRecord = looksLikeRecord(await source.peek(RECORD_MAGIC.length));
      content = source.chunks();
    }
    const hasMetadata = mode === "all" ? recordLines(entry).length > 1 : mode === "auto" && isExecutable(entry);
    if (mimicsRecord && mode === "none") name = `./${name}`;
    else if (mimicsRecord || hasMetadata || name !== entry.path) await writeRecord(entry);
    else if (mode === "auto" && entry.extra?.size) context.lose("extra");
    await writeFrame(name, entry.size ?? 0, content);
  }

  await sink.write(context.appending ? SEPARATOR : SIGNATURE);
  return {
    holds: HOLDINGS[mode],
    // Whether such a file needs a record of its own depends on its first line.
    hasFixedLength: ({ type, path, size = 0 }) => type !== "file" || path !== RECORD_NAME || size < RECORD_MAGIC.length,
    refuse({ path }) {
      if (mode !== "none" || nameLineOf(path) === path) return undefined;
      return { reason: "the name is empty, has a line break or is not UTF-8" };
    },
    async add(entry, content) {
      if (mode === "auto" && !directories.note(entry)) return;
      await (entry.type === "file" ? writeFile(entry, content) : writeRecord(entry));
    },
    async finish() {
      for (const entry of directories.remaining()) await writeRecord(entry);
    },
  };
}
