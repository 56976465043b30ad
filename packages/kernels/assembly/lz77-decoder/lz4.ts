import { copyBytes, copyMatch, copyStride } from "../shared/copy";
import { fail } from "../shared/decoder";
import { LONG_LENGTH, MIN_MATCH } from "../shared/lz4";
import { freeMemory } from "../shared/memory";
import { read16 } from "../shared/unaligned";

const CUT = "a block ends within a sequence";
const TOO_LONG = "a block is longer than its frame allows";

/** Returns where the output ends, or FAILED. No block is over 9 MiB, so no length passes 255 times that and wraps. */
export function decodeLz4(input: usize, inputEnd: usize, start: usize, limit: usize): usize {
  const window = freeMemory();
  let from = input;
  let to = start;
  while (true) {
    const token = usize(load<u8>(from++));
    let literalLength = token >> 4;
    // A short run is copied unchecked: it stays within both margins, and is checked with its match.
    if (literalLength < LONG_LENGTH) copyStride(to, from);
    else {
      do literalLength += load<u8>(from);
      while (load<u8>(from++) === 255);
      if (from + literalLength > inputEnd) return fail(CUT);
      if (to + literalLength > limit) return fail(TOO_LONG);
      copyBytes(to, from, literalLength);
    }
    from += literalLength;
    to += literalLength;
    if (from === inputEnd) return to > limit ? fail(TOO_LONG) : to;

    const offset = usize(read16(from));
    from += 2;
    let matchLength = (token & LONG_LENGTH) + MIN_MATCH;
    if (matchLength === LONG_LENGTH + MIN_MATCH) {
      do matchLength += load<u8>(from);
      while (load<u8>(from++) === 255);
    }
    if (from >= inputEnd) return fail(CUT);
    if (to + matchLength > limit) return fail(TOO_LONG);
    if (offset - 1 >= to - window)
      return fail(offset === 0 ? "a match has no offset" : "a match starts before the window");
    copyMatch(to, offset, matchLength);
    to += matchLength;
  }
}
