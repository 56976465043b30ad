import { ArchiveError, hasMagic, type ReadContext, Source } from "@raft-archive/core";
import { decodeLatin1 } from "@raft-archive/kit";
import { BEGIN_LINE, isUtf16, narrow } from "./begin-line.ts";
import { Base64Body, type Body, type Decoded, UuBody } from "./bodies.ts";

/** A longer line is taken in pieces, which only base64 can make sense of. */
const BATCH_SIZE = 64 * 1024;
const MOST_BYTES_IN_UU_LINE = 63;

const LF = 0x0a;
const CR = 0x0d;
/** White space, a tape's padding and the mark with which DOS ends a text. */
const IGNORED_AT_LINE_END = [0x20, 0x09, 0x00, 0x1a];

/** Decodes each part of a text, in either form, from its begin line to its end line. */
export async function* readEncodedText(input: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  const source = isUtf16(await input.peek(4)) ? new Source(narrowed(input)) : input;
  const parser = new LineParser(context);
  for (let last = false; !last; ) {
    const text = await source.peek(BATCH_SIZE);
    last = text.length < BATCH_SIZE;
    // The last byte is left for later, as it may be the first half of a CRLF.
    const length = last ? text.length : text.lastIndexOf(LF) + 1 || text.lastIndexOf(CR, -2) + 1 || text.length - 1;
    source.consume(length);
    const decoded = parser.parse(text.subarray(0, length), last);
    if (decoded.length > 0) yield decoded;
    await context.pace();
  }
  parser.finish(input.position);
}

async function* narrowed(source: Source): AsyncGenerator<Uint8Array> {
  for await (const chunk of source.chunks()) yield narrow(chunk);
}

class LineParser {
  readonly #context: ReadContext;
  readonly #output: Decoded = { bytes: new Uint8Array(BATCH_SIZE), length: 0 };
  #lineNumber = 1;
  #body?: Body;
  #firstName?: string;
  /** The first line of other text since the last part ended. */
  #strayLine?: number;

  constructor(context: ReadContext) {
    this.#context = context;
  }

  parse(text: Uint8Array, last: boolean): Uint8Array {
    for (let start = 0; start < text.length; ) {
      let end = start;
      while (end < text.length && text[end] !== LF && text[end] !== CR) end++;
      this.#take(trimEnd(text, start, end), last && end === text.length);
      if (end < text.length) this.#lineNumber++;
      start = end + (text[end] === CR && text[end + 1] === LF ? 2 : 1);
    }
    const decoded = this.#output.bytes.slice(0, this.#output.length);
    this.#output.length = 0;
    return decoded;
  }

  finish(offset: number): void {
    if (this.#body) {
      const { name, endLine } = this.#body;
      throw new ArchiveError("truncated", `the input is truncated: the ${name} data lacks its "${endLine}" line`, {
        offset,
        hint: "If it was sent in several messages, join their encoded lines first.",
      });
    }
    if (this.#strayLine !== undefined) {
      this.#context.warn("trailing-data", `ignored text after the encoded data, from line ${this.#strayLine}`);
    }
  }

  #take(line: Uint8Array, unfinished: boolean): void {
    const body = this.#body;
    if (line.length === 0) return;
    if (!body) this.#lookForBegin(decodeLatin1(line));
    else if (line.length === body.endLine.length && hasMagic(line, body.endLine)) {
      if (!body.canEnd) throw this.#damaged(body, "comes in the middle of a group of four");
      this.#body = undefined;
    } else if (!unfinished) {
      this.#makeRoom(line.length + MOST_BYTES_IN_UU_LINE);
      const fault = body.decode(line, this.#output);
      if (fault) throw this.#damaged(body, fault);
    }
  }

  #lookForBegin(line: string): void {
    const [, keyword, name = ""] = BEGIN_LINE.exec(line) ?? [];
    if (!keyword) {
      // Some encoders state the size after the end line.
      if (this.#firstName !== undefined && !/^size \d+$/.test(line)) this.#strayLine ??= this.#lineNumber;
      return;
    }
    this.#body = keyword === "begin" ? new UuBody() : new Base64Body();
    this.#strayLine = undefined;
    this.#firstName ??= name;
    if (name !== this.#firstName) {
      const message = `line ${this.#lineNumber} begins an encoded file of another name; the files are read as one`;
      this.#context.warnOnce("several-files", message);
    }
  }

  /** A line that lost its trailing spaces gives more bytes than it has characters. */
  #makeRoom(count: number): void {
    const output = this.#output;
    if (output.length + count <= output.bytes.length) return;
    const grown = new Uint8Array((output.length + count) * 2);
    grown.set(output.bytes);
    output.bytes = grown;
  }

  #damaged({ name }: Body, fault: string): ArchiveError {
    return new ArchiveError("corrupt", `the ${name} data is damaged: line ${this.#lineNumber} ${fault}`);
  }
}

function trimEnd(text: Uint8Array, start: number, end: number): Uint8Array {
  let trimmed = end;
  while (trimmed > start && IGNORED_AT_LINE_END.includes(text[trimmed - 1])) trimmed--;
  return text.subarray(start, trimmed);
}
