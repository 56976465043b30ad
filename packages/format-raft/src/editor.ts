import { type Chunks, decodeText, encodeText, type Item, type ReadContext, type Source } from "@raft-archive/core";
import { type EditContext, type Editor, flatten, iterate, type Steps, wait } from "@raft-archive/core/contract";
import { Tape } from "@raft-archive/kit";
import { LF } from "./lines.ts";
import { readRaft } from "./reader.ts";
import { writeRaft } from "./writer.ts";

const FIRST_LINE = /^\ufeff?(?:(?:RAFT|ZARF)\/1[ \t]*\n)?/;
const MOST_NEWLINES = 64;
const SEPARATOR = Uint8Array.of(LF, LF);

/** A member is its metadata record, if it has one, its file, and the newlines that follow. */
export function createEditor({ options }: EditContext): Editor | undefined {
  // Line endings are to be converted, or metadata to be taken away.
  if (options.crlf !== undefined || (options.metadata ?? "all") !== "all") return undefined;
  /** New members say as much as any before them. */
  let { metadata } = options;

  function read(input: Source, context: ReadContext): Steps<void, Item> {
    const tape = new Tape(input, context.limits);
    const { source } = tape;
    let isFirst = true;

    function* bytesOf(head: Uint8Array, content: Chunks, end: number): Steps<void, Uint8Array> {
      yield head;
      yield* flatten(content);
      // The reader may have gone on to the next header, to see whether the size is right.
      yield* wait(source.fill(end + MOST_NEWLINES - source.position));
      const next = tape.recorded(end + MOST_NEWLINES);
      const count = next.findIndex((byte) => byte !== LF);
      const newlines = count < 0 ? next : next.subarray(0, count);
      yield newlines.length > 0 ? newlines : SEPARATOR;
    }

    const tellManner: ReadContext["tellManner"] = (manner) => {
      metadata ??= manner.metadata;
      context.tellManner?.(manner);
    };
    return flatten(readRaft(source, { ...context, tellManner }), (item) => {
      const { entry, content, end = 0 } = item;
      const consumed = tape.cut(end - (entry.size ?? 0), end);
      const head = withoutBlanks(isFirst ? withoutFirstLine(consumed) : consumed);
      isFirst = false;
      item.original = { details: undefined, chunks: () => iterate(bytesOf(head, content?.() ?? [], end)) };
      return [item];
    });
  }

  return {
    read: (input, context) => iterate(read(input, context)),
    write: (sink, context) => writeRaft(sink, context, () => metadata ?? "auto"),
  };
}

function withoutFirstLine(bytes: Uint8Array): Uint8Array {
  const [line] = FIRST_LINE.exec(decodeText(bytes.subarray(0, bytes.indexOf(LF) + 1))) ?? [""];
  return bytes.subarray(encodeText(line).length);
}

/** Those were copied with the member before, or are padding. */
function withoutBlanks(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(bytes.findIndex((byte) => byte !== LF && byte !== 0));
}
