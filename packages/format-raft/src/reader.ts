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
import { iterate, type Steps, wait, watch } from "@raft-archive/core/contract";
import { type Frame, FrameReader } from "./frames.ts";
import { needsModeAll } from "./holdings.ts";
import { nameLineOf } from "./names.ts";
import { decodeRecord, looksLikeRecord, RECORD_MAGIC, RECORD_NAME } from "./record.ts";
import { readSignature } from "./signature.ts";

export const readRaft: ReadFormat = (source, context) => iterate(itemsOf(source, context));

function* itemsOf(input: Source, context: ReadContext): Steps<void, Item> {
  const { source, crlf } = yield* wait(readSignature(input, context));
  const frames = new FrameReader(source, context, crlf);
  const explaining = { fail: (error: unknown) => frames.explain(error) };

  const fileItem = (frame: Frame, entry: Entry): Item => {
    const start = source.position;
    const content = (): Chunks => watch(source.lendFrom(start, frame.size), explaining);
    entry.size = frame.size;
    return { entry, content, end: source.position + frame.size };
  };

  for (let frame = yield* frames.next(); frame; frame = yield* frames.next()) {
    const path = context.decodeName(frame.name);
    if (path !== RECORD_NAME || !looksLikeRecord(yield* wait(source.peek(Math.min(frame.size, RECORD_MAGIC.length))))) {
      const isDirectory = frame.size === 0 && path.endsWith("/");
      yield isDirectory
        ? { entry: { path, type: "directory" }, end: source.position }
        : fileItem(frame, { path, type: "file" });
      continue;
    }
    const offset = source.position;
    checkLimit(context.limits, "metadataSize", frame.size, { offset });
    const entry = decodeRecord(yield* wait(source.read(frame.size)), offset);
    if (needsModeAll(entry)) context.tellManner?.({ metadata: "all" });
    const nameLine = nameLineOf(entry.path);
    entry.path = context.decodeName(encodeText(entry.path));
    entry.linkTarget &&= context.decodeName(encodeText(entry.linkTarget));
    if (entry.type !== "file") {
      yield { entry, end: source.position };
      continue;
    }
    // The entry after a file's record is that file, whatever it looks like.
    const file = yield* frames.next();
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
