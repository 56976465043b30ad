// What the bytes of one line say.

export const NUL = 0;
export const LF = 10;
export const CR = 13;

const TAB = 9;
const SPACE = 32;
const ZERO = 48;
const QUESTION_MARK = 63;

/** False for a line that the input's end, or a limit, has cut short. */
export function isWhole(line: Uint8Array): boolean {
  return line[line.length - 1] === LF;
}

export function isSpace(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** The length of a line without its ending. */
export function lengthOf(line: Uint8Array, crlf: boolean): number {
  if (!isWhole(line)) return line.length;
  return line.length - (crlf && line[line.length - 2] === CR ? 2 : 1);
}

/** The number on a line of digits, which only spaces may follow. */
export function sizeIn(line: Uint8Array, crlf: boolean): number | undefined {
  const length = lengthOf(line, crlf);
  let size = 0;
  let at = 0;
  for (; at < length && isDigit(line[at]); at++) size = size * 10 + (line[at] - ZERO);
  if (at === 0) return undefined;
  while (at < length && isSpace(line[at])) at++;
  return at === length ? size : undefined;
}

/** Whether the line says "?", which a person may type for a size that a repair then counts. */
export function isUnknownSize(line: Uint8Array, crlf: boolean): boolean {
  return line[0] === QUESTION_MARK && line.subarray(1, lengthOf(line, crlf)).every(isSpace);
}

/** Whether two newlines, a name and a size stand at `at`, as they do after nearly every content. */
export function isPlainBoundary(bytes: Uint8Array, at: number): boolean {
  if (at + 2 >= bytes.length || bytes[at] !== LF || bytes[at + 1] !== LF || bytes[at + 2] <= CR) return false;
  let nameEnd = at + 3;
  while (nameEnd < bytes.length && bytes[nameEnd] !== LF) nameEnd++;
  let sizeEnd = nameEnd + 1;
  while (sizeEnd < bytes.length && isDigit(bytes[sizeEnd])) sizeEnd++;
  return sizeEnd > nameEnd + 1 && bytes[sizeEnd] === LF;
}
