// The two lines before a content, and whatever may stand before them.
import { ArchiveError, checkLimit, decodeText, type Limits, type Source } from "@raft-archive/core";
import { type Steps, wait } from "@raft-archive/core/contract";
import { CR, isSpace, isUnknownSize, isWhole, LF, lengthOf, NUL, sizeIn } from "./lines.ts";
import { isJoint } from "./signature.ts";

const LONGEST_SIZE_LINE = 64;

export interface Header {
  name: Uint8Array;
  /** NaN for "?", where that is taken. */
  size: number;
  /** Where the name line starts. */
  start: number;
  contentStart: number;
  /** True if spaces end both lines, as when they were typed by accident. */
  hasStraySpaces: boolean;
}

/** For two lines that stand where a header should. */
export class BadHeader extends ArchiveError {
  /** True if they look like a header all the same, which is cut short or has "?" for a size. */
  isUnfinished = false;
}

/** Passes blank lines, padding and the first lines of joined files, and stops at the start of the next content. */
export function* readHeader(
  source: Source,
  limits: Limits,
  crlf: boolean,
  takesUnknown = false,
): Steps<Header | undefined> {
  for (let padded = false; source.buffered > 0 || (yield* wait(source.fill(1))); ) {
    padded = skipBlanks(source, crlf) || padded;
    if (source.buffered === 0) continue;
    const start = source.position;
    const nameLine = source.look(yield* wait(source.fillLine(limits.nameLength + 2)));
    const name = nameLine.slice(0, lengthOf(nameLine, crlf));
    const isEnded = isWhole(nameLine);
    checkLimit(limits, "nameLength", name.length, { offset: start });
    source.consume(nameLine.length);
    const sizeLine = source.look(yield* wait(source.fillLine(LONGEST_SIZE_LINE)));
    const size = takesUnknown && isUnknownSize(sizeLine, crlf) ? Number.NaN : sizeIn(sizeLine, crlf);
    // With a size below it, a line of spaces or "RAFT/1" is a file's name.
    if (size === undefined && name.every(isSpace)) continue;
    if (size === undefined && isEnded && isJoint(name, start)) padded = false;
    else if (padded || size === undefined || !isWhole(sizeLine) || size > Number.MAX_SAFE_INTEGER) {
      const error = padded ? new BadHeader("corrupt", "NUL bytes stand before the name") : badSize(sizeLine, crlf);
      throw Object.assign(error, { entry: decodeText(name.subarray(0, 200)), offset: source.position });
    } else {
      const hasStraySpaces = isSpace(name[name.length - 1]) && sizeLine.some(isSpace);
      source.consume(sizeLine.length);
      return { name, size, start, contentStart: source.position, hasStraySpaces };
    }
  }
  return undefined;
}

/** Passes the blank lines that are buffered. True if there was NUL padding among them. */
function skipBlanks(source: Source, crlf: boolean): boolean {
  const bytes = source.look();
  let padded = false;
  let count = 0;
  for (; bytes[count] === LF || bytes[count] === NUL || (crlf && bytes[count] === CR); count++) {
    padded ||= bytes[count] === NUL;
  }
  source.consume(count);
  return padded;
}

function badSize(line: Uint8Array, crlf: boolean): BadHeader {
  const size = decodeText(line.subarray(0, lengthOf(line, crlf)));
  if (!isWhole(line) && line.length < LONGEST_SIZE_LINE) {
    const error = new BadHeader("truncated", "the input is truncated before the size line ends");
    return Object.assign(error, { isUnfinished: /^\d*\s*$/.test(size) });
  }
  if (/^\d+[ \t]*$/.test(size)) return new BadHeader("corrupt", "the size is too large");
  if (/^\d*[ \t]*\r$/.test(size)) return new BadHeader("corrupt", "its lines end in CRLF, unlike the file's first");
  const error = new BadHeader("corrupt", `the size ${JSON.stringify(size)} is not plain decimal digits`);
  return Object.assign(error, { isUnfinished: isUnknownSize(line, crlf) });
}
