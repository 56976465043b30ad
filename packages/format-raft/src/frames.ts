import { ArchiveError, checkLimit, decodeText, type ReadContext, type Source } from "@raft-archive/core";
import { checkVersion, versionIn } from "./signature.ts";

const NUL = 0;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const LONGEST_SIZE_LINE = 64;

/** The two lines before a content. */
export interface Frame {
  name: Uint8Array;
  size: number;
}

/** Reads the grammar alone: name, size, content, blank lines. It knows nothing of metadata. */
export class FrameReader {
  readonly #source: Source;
  readonly #context: ReadContext;
  readonly #crlf: boolean;
  #previous?: Frame;
  #beforePrevious?: Frame;
  #contentEnd: number;

  constructor(source: Source, context: ReadContext, crlf: boolean) {
    this.#source = source;
    this.#context = context;
    this.#crlf = crlf;
    this.#contentEnd = source.position;
  }

  /** Skips what is left of the last content, and stops at the start of the next. */
  async next(): Promise<Frame | undefined> {
    const source = this.#source;
    try {
      await source.skipTo(this.#contentEnd);
    } catch (error) {
      throw this.explain(error);
    }
    for (;;) {
      const padded = await this.#skipBlanks();
      if (source.buffered === 0) return undefined;
      const offset = source.position;
      const { limits } = this.#context;
      const nameLine = await source.peekLine(limits.nameLength + 2);
      const name = this.#withoutEnding(nameLine);
      checkLimit(limits, "nameLength", name.length, { offset });
      source.consume(nameLine.length);
      const sizeLine = await source.peekLine(LONGEST_SIZE_LINE);
      const typed = decodeText(this.#withoutEnding(sizeLine));
      const size = typed.replace(/[ \t]+$/, "");
      const hasSize = /^\d+$/.test(size);
      // With a size below it, a line of spaces or "RAFT/1" is a file's name.
      if (!hasSize && (name.every(isSpace) || isJoint(nameLine, offset))) {
        if (name.every(isSpace)) this.#checkSeparation(offset);
        continue;
      }
      if (padded) throw this.#failure("corrupt", "NUL bytes stand before the name", name);
      if (sizeLine.at(-1) !== LF && sizeLine.length < LONGEST_SIZE_LINE) {
        throw this.#failure("truncated", "the input is truncated before the size line ends", name);
      }
      if (/^\d*[ \t]*\r$/.test(size))
        throw this.#failure("corrupt", "its lines end in CRLF, unlike the file's first", name);
      if (!hasSize)
        throw this.#failure("corrupt", `the size ${JSON.stringify(size)} is not plain decimal digits`, name);
      if (sizeLine.at(-1) !== LF || !Number.isSafeInteger(+size))
        throw this.#failure("corrupt", "the size is too large", name);
      this.#checkSeparation(offset);
      if (size !== typed && isSpace(name[name.length - 1])) {
        this.#context.warn("trailing-space", "the spaces that end the name were kept as part of it", decodeText(name));
      }
      source.consume(sizeLine.length);
      this.#beforePrevious = this.#previous;
      this.#previous = { name, size: +size };
      this.#contentEnd = source.position + +size;
      return this.#previous;
    }
  }

  /** Adds the names that help to find the place, if `error` is a content that ends early. */
  explain(error: unknown): unknown {
    if (error instanceof ArchiveError && error.code === "truncated" && this.#previous && error.entry === undefined) {
      error.entry = decodeText(this.#previous.name);
      error.message += after(this.#beforePrevious);
    }
    return error;
  }

  #checkSeparation(offset: number): void {
    if (!this.#previous?.size || offset !== this.#contentEnd) return;
    const message = "no newline follows the content, so its size may be wrong";
    this.#context.warn("missing-newline", message, decodeText(this.#previous.name));
  }

  /** True if there was NUL padding among the blank lines. */
  async #skipBlanks(): Promise<boolean> {
    const source = this.#source;
    let padded = false;
    while (source.buffered > 0 || (await source.fill(1))) {
      const bytes = source.window;
      let count = 0;
      for (; bytes[count] === LF || bytes[count] === NUL || (this.#crlf && bytes[count] === CR); count++) {
        padded ||= bytes[count] === NUL;
      }
      source.consume(count);
      if (count < bytes.length) break;
    }
    return padded;
  }

  #withoutEnding(line: Uint8Array): Uint8Array {
    if (line.at(-1) !== LF) return line;
    return line.subarray(0, this.#crlf && line.at(-2) === CR ? -2 : -1);
  }

  #failure(code: "corrupt" | "truncated", problem: string, name: Uint8Array): ArchiveError {
    return new ArchiveError(code, problem + after(this.#previous), {
      entry: decodeText(name.subarray(0, 200)),
      offset: this.#source.position,
      hint: this.#previous && "If the entry before was edited, its size must be set to its new length in bytes.",
    });
  }
}

function isSpace(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** Whether this is the first line of another file, which was joined to ours. */
function isJoint(line: Uint8Array, offset: number): boolean {
  const version = line.at(-1) === LF ? versionIn(decodeText(line)) : undefined;
  if (!version || !/^\d+$/.test(version)) return false;
  checkVersion(version, offset);
  return true;
}

function after(frame: Frame | undefined): string {
  return frame ? ` (after the entry "${decodeText(frame.name)}")` : "";
}
