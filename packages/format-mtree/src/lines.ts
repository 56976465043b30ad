import { ArchiveError, checkLimit, encodeText, hasMagic, type ReadContext, Source } from "@raft-archive/core";
import { decodeLatin1 } from "@raft-archive/kit";

interface Line {
  /** Counted from 1. */
  number: number;
  /** Still escaped, with one character per byte. */
  words: string[];
}

const UTF8_MARK = "\xef\xbb\xbf";
// A backslash takes the next character with it, or the whole of a meta or control form such as "\M-\".
const ESCAPE = /\\(?:M-|M?\^)?./sy;

/** Windows PowerShell saves redirected text as UTF-16. */
export function utf16OrderOf(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (hasMagic(head, "\xff\xfe") || (head[0] > 0 && head[1] === 0 && head[3] === 0)) return "utf-16le";
  if (hasMagic(head, "\xfe\xff") || (head[0] === 0 && head[1] > 0 && head[2] === 0)) return "utf-16be";
  return undefined;
}

/** The words of a line up to any comment. If the line is continued, the last is a lone backslash. */
export function splitWords(given: string): string[] {
  const line = given.replace(/\\[ \t]+$/, "\\");
  const words: string[] = [];
  // One pattern for a whole word would overflow the stack on a long one.
  for (let start = 0, at = 0; start < line.length && line[start] !== "#"; ) {
    const character = line[at];
    ESCAPE.lastIndex = at;
    if (character === "\\" && ESCAPE.test(line)) at = ESCAPE.lastIndex;
    else if (at < line.length && character !== " " && character !== "\t" && character !== "\\") at++;
    else {
      if (at > start) words.push(line.slice(start, at));
      if (character === "\\") words.push(character);
      start = ++at;
    }
  }
  return words;
}

/** Each line that has words, with its continuations. */
export async function* readLines(input: Source, context: ReadContext): AsyncGenerator<Line> {
  const order = utf16OrderOf(await input.peek(4));
  const source = order ? new Source(toUtf8(input, order)) : input;
  let line: Line = { number: 1, words: [] };
  let length = 0;
  let number = 0;

  for await (const text of physicalLines(source, context)) {
    number++;
    length += text.length;
    checkLimit(context.limits, "metadataSize", length);
    // Joined files can have a mark on any line.
    const words = splitWords(text.startsWith(UTF8_MARK) ? text.slice(UTF8_MARK.length) : text);
    const continues = words.at(-1) === "\\";
    for (const word of continues ? words.slice(0, -1) : words) line.words.push(word);
    if (continues) continue;
    if (line.words.length > 0) yield line;
    line = { number: number + 1, words: [] };
    length = 0;
  }
  if (length > 0) throw new ArchiveError("truncated", `the input is truncated: line ${number} should be continued`);
}

/** Lines may end in LF, CRLF or CR. */
async function* physicalLines(source: Source, context: ReadContext): AsyncGenerator<string> {
  let unfinished = "";
  let followsReturn = false;
  for await (const chunk of source.chunks()) {
    const text = decodeLatin1(chunk);
    const lines = text.slice(followsReturn && text.startsWith("\n") ? 1 : 0).split(/\r\n?|\n/);
    followsReturn = text.endsWith("\r");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    checkLimit(context.limits, "metadataSize", unfinished.length);
    yield* lines;
    await context.pace();
  }
  // DOS marks the end of a text with Ctrl-Z.
  unfinished = unfinished.replace(/\x1a$/, "");
  if (unfinished.trim() === "") return;
  context.warn(
    "no-final-newline",
    "the last line has no line break: if the file was cut short, that line is incomplete",
  );
  yield unfinished;
}

async function* toUtf8(source: Source, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of source.chunks()) yield encodeText(decoder.decode(chunk, { stream: true }));
  yield encodeText(decoder.decode());
}
