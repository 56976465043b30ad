import { copyBytes } from "../../shared/copy";
import { BLOCK_HEADER_SIZE, COMPRESSED, RAW, RECENT_VALUES, RLE } from "../../shared/rfc8878";
import { LITERALS, MATCHES } from "../layout";
import { findMatches } from "../search/index";
import { DISTANCE, LENGTH, MATCH_SIZE, matchEnd, START } from "../search/matches";
import { putNumber } from "./bits";
import { putLiterals } from "./literals";
import { clearCounts, noteSequence, putSequences } from "./sequences";

// The last three offsets, which a sequence can name in a bit or two. 0 is one that is not known, and is never chosen.
let firstOffset: u32 = 0;
let secondOffset: u32 = 0;
let thirdOffset: u32 = 0;

/** For the start of a piece, which follows blocks that another thread makes, and for a block that is not used. */
export function forgetOffsets(): void {
  firstOffset = 0;
  secondOffset = 0;
  thirdOffset = 0;
}

/** Returns the next free byte. */
export function putZstdBlock(header: usize, from: usize, to: usize, isLast: bool): usize {
  const body = header + BLOCK_HEADER_SIZE;
  const size = to - from;
  if (size > 1 && matchEnd(from + 1, 1, to) === to) {
    putHeader(header, RLE, size, isLast);
    return putNumber(body, load<u8>(from), 1);
  }
  const matchesEnd = findMatches(from, to);
  const end = putSequences(putLiterals(body, gather(from, to, matchesEnd)), matchesEnd);
  if (end - body < size) {
    putHeader(header, COMPRESSED, end - body, isLast);
    return end;
  }
  forgetOffsets();
  putHeader(header, RAW, size, isLast);
  memory.copy(body, from, size);
  return body + size;
}

function putHeader(at: usize, type: u32, size: usize, isLast: bool): void {
  putNumber(at, (u32(size) << 3) | (type << 1) | u32(isLast), BLOCK_HEADER_SIZE);
}

/** Turns the matches into sequences and gathers the literals between them. Returns the count of those. */
function gather(from: usize, to: usize, matchesEnd: usize): usize {
  let literal = LITERALS;
  let covered = from;
  clearCounts();
  for (let match = MATCHES; match < matchesEnd; match += MATCH_SIZE) {
    const literalLength = load<usize>(match, START) - covered;
    const matchLength = load<u32>(match, LENGTH);
    copyBytes(literal, covered, literalLength);
    noteSequence(match, u32(literalLength), useOffset(load<u32>(match, DISTANCE), literalLength > 0), matchLength);
    literal += literalLength;
    covered += literalLength + matchLength;
  }
  copyBytes(literal, covered, to - covered);
  return literal + (to - covered) - LITERALS;
}

/** Returns the cheapest value that stands for `offset`, and makes it the most recent. @inline */
function useOffset(offset: u32, hasLiterals: bool): u32 {
  if (offset === firstOffset && hasLiterals) return 1;
  let value = offset + RECENT_VALUES;
  // Without literals the first offset would only lengthen the last match, so the choices move on by one.
  if (offset === secondOffset) value = 1 + u32(hasLiterals);
  else {
    if (offset === thirdOffset) value = 2 + u32(hasLiterals);
    thirdOffset = secondOffset;
  }
  secondOffset = firstOffset;
  firstOffset = offset;
  return value;
}
