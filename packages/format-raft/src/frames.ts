import { ArchiveError, checkLimit, decodeText, type ReadContext, type Source } from "@raft-archive/core";
import { copyOf, type Steps, wait } from "@raft-archive/core/contract";
import { CR, isSpace, isWhole, LF, lengthOf, sizeIn } from "./lines.ts";
import { isJoint } from "./signature.ts";

const NUL = 0;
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
  *next(): Steps<Frame | undefined> {
    const source = this.#source;
    const { limits } = this.#context;
    try {
      yield source.skipTo(this.#contentEnd);
    } catch (error) {
      throw this.explain(error);
    }
    for (let padded = false; yield* wait(source.fill(1)); ) {
      padded = this.#skipBlanks() || padded;
      if (source.buffered === 0) continue;
      const offset = source.position;
      const nameLine = copyOf(source.look(yield* wait(source.fillLine(limits.nameLength + 2))));
      const name = nameLine.subarray(0, lengthOf(nameLine, this.#crlf));
      checkLimit(limits, "nameLength", name.length, { offset });
      source.consume(nameLine.length);
      const sizeLine = source.look(yield* wait(source.fillLine(LONGEST_SIZE_LINE)));
      const size = sizeIn(sizeLine, this.#crlf);
      // With a size below it, a line of spaces or "RAFT/1" is a file's name.
      if (size === undefined && name.every(isSpace)) this.#checkSeparation(offset);
      else if (size === undefined && isJoint(nameLine, offset)) padded = false;
      else if (padded) throw this.#failure("corrupt", "NUL bytes stand before the name", name);
      else if (size === undefined || !isWhole(sizeLine) || !Number.isSafeInteger(size))
        throw this.#badSize(sizeLine, name);
      else return this.#enter({ name, size }, sizeLine, offset);
    }
    return undefined;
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

  #enter(frame: Frame, sizeLine: Uint8Array, offset: number): Frame {
    const { name, size } = frame;
    this.#checkSeparation(offset);
    if (isSpace(name[name.length - 1]) && sizeLine.some(isSpace)) {
      this.#context.warn("trailing-space", "the spaces that end the name were kept as part of it", decodeText(name));
    }
    this.#source.consume(sizeLine.length);
    this.#beforePrevious = this.#previous;
    this.#previous = frame;
    this.#contentEnd = this.#source.position + size;
    return frame;
  }

  /** Passes the blank lines that are buffered. True if there was NUL padding among them. */
  #skipBlanks(): boolean {
    const bytes = this.#source.look();
    let padded = false;
    let count = 0;
    for (; bytes[count] === LF || bytes[count] === NUL || (this.#crlf && bytes[count] === CR); count++) {
      padded ||= bytes[count] === NUL;
    }
    this.#source.consume(count);
    return padded;
  }

  #badSize(line: Uint8Array, name: Uint8Array): ArchiveError {
    if (!isWhole(line) && line.length < LONGEST_SIZE_LINE) {
      return this.#failure("truncated", "the input is truncated before the size line ends", name);
    }
    const size = decodeText(line.subarray(0, lengthOf(line, this.#crlf)));
    if (/^\d+[ \t]*$/.test(size)) return this.#failure("corrupt", "the size is too large", name);
    if (/^\d*[ \t]*\r$/.test(size))
      return this.#failure("corrupt", "its lines end in CRLF, unlike the file's first", name);
    return this.#failure("corrupt", `the size ${JSON.stringify(size)} is not plain decimal digits`, name);
  }

  #failure(code: "corrupt" | "truncated", problem: string, name: Uint8Array): ArchiveError {
    return new ArchiveError(code, problem + after(this.#previous), {
      entry: decodeText(name.subarray(0, 200)),
      offset: this.#source.position,
      hint: this.#previous && "If the entry before was edited, its size must be set to its new length in bytes.",
    });
  }
}

function after(frame: Frame | undefined): string {
  return frame ? ` (after the entry "${decodeText(frame.name)}")` : "";
}
