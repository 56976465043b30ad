import {
  ArchiveError,
  type Chunks,
  checkLimit,
  decodeText,
  type Entry,
  encodeText,
  type Item,
  type ReadContext,
  type ReadFormat,
  type Source,
} from "@raft-archive/core";
import { borrower } from "@raft-archive/core/internal";
import { type Frame, FrameReader } from "./frames.ts";
import { needsModeAll } from "./holdings.ts";
import { nameLineOf } from "./names.ts";
import { decodeRecord, looksLikeRecord, RECORD_MAGIC, RECORD_NAME } from "./record.ts";
import { readSignature } from "./signature.ts";

export const readRaft: ReadFormat = borrower(itemsOf);

async function* itemsOf(input: Source, context: ReadContext): AsyncGenerator<Item> {
  const { source, crlf } = await readSignature(input, context);
  const frames = new FrameReader(source, context, crlf);

  const fileItem = (frame: Frame, entry: Entry): Item => {
    const read = source.content(frame.size);
    const content = (): Chunks => (frame.size <= source.buffered ? read() : explained(read, frames));
    entry.size = frame.size;
    return { entry, content, end: source.position + frame.size };
  };

  for (let frame = await frames.next(); frame; frame = await frames.next()) {
    const path = context.decodeName(frame.name);
    if (path !== RECORD_NAME || !looksLikeRecord(await source.peek(Math.min(frame.size, RECORD_MAGIC.length)))) {
      const isDirectory = frame.size === 0 && path.endsWith("/");
      yield isDirectory
        ? { entry: { path, type: "directory" }, end: source.position }
        : fileItem(frame, { path, type: "file" });
      continue;
    }
    const offset = source.position;
    checkLimit(context.limits, "metadataSize", frame.size, { offset });
    const entry = decodeRecord(await source.read(frame.size), offset);
    if (needsModeAll(entry)) context.tellManner?.({ metadata: "all" });
    const nameLine = nameLineOf(entry.path);
    entry.path = context.decodeName(encodeText(entry.path));
    entry.linkTarget &&= context.decodeName(encodeText(entry.linkTarget));
    if (entry.type !== "file") {
      yield { entry, end: source.position };
      continue;
    }
    // The entry after a file's record is that file, whatever it looks like.
    const file = await frames.next();
    const details = { entry: entry.path, offset: source.position };
    if (!file)
      throw new ArchiveError("truncated", "the input is truncated between a metadata record and its file", details);
    if (decodeText(file.name) !== nameLine) {
      throw new ArchiveError("corrupt", `its metadata record is followed by "${decodeText(file.name)}" instead`, {
        ...details,
        hint: "If a file was renamed or removed by hand, do the same to the record before it.",
      });
    }
    yield fileItem(file, entry);
  }
}

async function* explained(read: () => Chunks, frames: FrameReader): AsyncGenerator<Uint8Array> {
  try {
    yield* read();
  } catch (error) {
    throw frames.explain(error);
  }
}
