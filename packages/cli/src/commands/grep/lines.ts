// Work on lines as bytes. A call into Node costs as much as a loop over a short line, and then is many times as fast.

export const NEWLINE = 10;

const SHORT_LINE = 128;
const LOW_BITS = 0x7f7f7f7f;

/** Where the line that holds position `at` starts. */
export function lineStart(bytes: Buffer, at: number): number {
  const limit = Math.max(at - SHORT_LINE, 0);
  for (let start = at; start > limit; start--) if (bytes[start - 1] === NEWLINE) return start;
  return limit === 0 ? 0 : bytes.lastIndexOf(NEWLINE, limit - 1) + 1;
}

/** Just past the newline of the line that holds position `at`. */
export function lineEnd(bytes: Buffer, at: number): number {
  for (let end = at; end < at + SHORT_LINE; end++) if (bytes[end] === NEWLINE) return end + 1;
  return bytes.indexOf(NEWLINE, at) + 1;
}

/** The top bit of each of a word's four bytes that is zero. */
const zerosIn = (word: number): number => ~(((word & LOW_BITS) + LOW_BITS) | 0 | word | LOW_BITS);

export function countLines(view: DataView, from: number, to: number): number {
  let count = 0;
  let at = from;
  for (; at + 4 <= to; at += 4)
    count += Math.imul(zerosIn(view.getInt32(at, true) ^ 0x0a0a0a0a) >>> 7, 0x01010101) >>> 24;
  for (; at < to; at++) if (view.getUint8(at) === NEWLINE) count++;
  return count;
}

export function turnNulsToNewlines(view: DataView, from: number, to: number): void {
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const word = view.getInt32(at, true);
    view.setInt32(at, word | Math.imul(zerosIn(word) >>> 7, NEWLINE), true);
  }
  for (; at < to; at++) if (view.getUint8(at) === 0) view.setUint8(at, NEWLINE);
}

/** A buffer of `size` that starts with the first `used` bytes of another. */
export function grown(buffer: Buffer, used: number, size: number): Buffer {
  const larger = Buffer.allocUnsafeSlow(size);
  buffer.copy(larger, 0, 0, used);
  return larger;
}
