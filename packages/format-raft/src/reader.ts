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
import { concat, copyOf, each, iterate, type Steps, wait } from "@raft-archive/core/contract";
import { FrameReader } from "./frames.ts";
import type { Header } from "./headers.ts";
import { needsModeAll } from "./holdings.ts";
import { LineNumbers } from "./line-numbers.ts";
import { nameLineOf } from "./names.ts";
import { decodeRecord, looksLikeRecord, RECORD_MAGIC, RECORD_NAME } from "./record.ts";
import { readSignature } from "./signature.ts";

export const readRaft: ReadFormat = (source, context) => iterate(itemsOf(source, context));

function* itemsOf(input: Source, context: ReadContext): Steps<void, Item> {
  const { source, crlf, isSigned } = yield* wait(readSignature(input, context));
  // Without the first line, the reader may have been entered in the middle of a file.
  const hasStart = isSigned || context.options.readAs !== undefined;
  const lines = new LineNumbers(context, () => {
    if (hasStart && source.seekable) return source.slice(0);
    return hasStart && source === input ? context.rewind?.() : undefined;
  });
  const frames = new FrameReader(source, context, crlf, lines);

  const fileItem = (frame: Header, entry: Entry): Item => {
    entry.size = frame.size;
    const content = (from?: number, length = 0): Chunks =>
      from === undefined ? frames.content(frame) : source.lendFrom(frame.contentStart + from, length);
    return { entry, content, part: content, end: source.position + frame.size };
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
    const pieces: Uint8Array[] = [];
    yield each(frames.content(frame), (piece) => pieces.push(copyOf(piece)));
    const entry = decodeRecord(concat(pieces), offset);
    if (needsModeAll(entry)) context.tellManner?.({ metadata: "all" });
    const nameLine = nameLineOf(entry.path);
    entry.path = context.decodeName(encodeText(entry.path));
    entry.linkTarget &&= context.decodeName(encodeText(entry.linkTarget));
    if (entry.type !== "file") {
      yield { entry, end: offset + frame.size };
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
