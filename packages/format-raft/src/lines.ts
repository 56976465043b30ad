// What the bytes of one line say.

export const LF = 10;
export const CR = 13;

const TAB = 9;
const SPACE = 32;
const ZERO = 48;

/** False for a line that the input's end, or a limit, has cut short. */
export function isWhole(line: Uint8Array): boolean {
  return line[line.length - 1] === LF;
}

export function isSpace(byte: number): boolean {
  return byte === SPACE || byte === TAB;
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
  for (; at < length && line[at] >= ZERO && line[at] <= ZERO + 9; at++) size = size * 10 + (line[at] - ZERO);
  if (at === 0) return undefined;
  while (at < length && isSpace(line[at])) at++;
  return at === length ? size : undefined;
}
