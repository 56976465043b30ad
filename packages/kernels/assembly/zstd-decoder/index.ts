// Decodes zstd's compressed blocks (RFC 8878) into a ring that starts at `freeMemory`. @fallback
import { COPY_SLACK, copyBytes, copyMatch } from "../shared/copy";
import { FAILED, fail, refuse } from "../shared/decoder";
import { freeMemory } from "../shared/memory";
import { LITERAL_LENGTH, MATCH_LENGTH, OFFSET } from "../shared/rfc8878";
import { startHash } from "../shared/xxhash";
import { INPUT, moveTo } from "./input";
import { forgetTree, LITERALS, literalCount, readLiterals } from "./literals";
import { fieldOf, forgetSequences, readSequences, SEQUENCE_SIZE, SEQUENCES, sequencesEnd } from "./sequences";

export { reasonLength, reasonStart } from "../shared/decoder";
export { freeMemory } from "../shared/memory";
export { addToHash, digest } from "../shared/xxhash";
export { INPUT } from "./input";

const TOO_LONG = "a block is longer than its frame allows";

export function startFrame(): void {
  forgetTree();
  forgetSequences();
  startHash(true);
}

/**
 * Decodes the `size` bytes at INPUT to `start`, and returns where it stopped: `limit` at most, or FAILED. COPY_SLACK
 * bytes behind `limit` may be overwritten. `lapEnd` is where the ring's last lap ended, or its start in the first.
 */
export function decodeBlock(size: usize, start: usize, limit: usize, lapEnd: usize): usize {
  moveTo(INPUT);
  return readLiterals(INPUT + size) && readSequences(INPUT + size) ? execute(start, limit, lapEnd) : FAILED;
}

/** No more literals are taken than a block has bytes, so too many stay within their buffer until they are counted. */
function execute(start: usize, limit: usize, lapEnd: usize): usize {
  const ring = freeMemory();
  const end = sequencesEnd;
  let to = start;
  let literal = LITERALS;
  for (let sequence = SEQUENCES; sequence < end; sequence += SEQUENCE_SIZE) {
    const literalLength = fieldOf(sequence, LITERAL_LENGTH);
    const matchLength = fieldOf(sequence, MATCH_LENGTH);
    const offset = fieldOf(sequence, OFFSET);
    if (literalLength + matchLength > limit - to) return fail(TOO_LONG);
    copyBytes(to, literal, literalLength);
    literal += literalLength;
    to += literalLength;
    if (offset - 1 < to - ring) copyMatch(to, offset, matchLength);
    else if (!copyFromLastLap(to, offset, matchLength, lapEnd)) return FAILED;
    to += matchLength;
  }
  if (literal > LITERALS + literalCount) return fail("a block has too few literals");
  const rest = LITERALS + literalCount - literal;
  if (rest > limit - to) return fail(TOO_LONG);
  memory.copy(to, literal, rest);
  return to + rest;
}

/** @inline */
function copyFromLastLap(to: usize, offset: usize, length: usize, lapEnd: usize): bool {
  if (offset === 0) return refuse("a match has no offset");
  const beforeSeam = offset - (to - freeMemory());
  // What lies below `to` and its slack has been overwritten in this lap.
  if (beforeSeam > lapEnd || lapEnd - beforeSeam < to + COPY_SLACK) return refuse("a match starts before the window");
  copyBytes(to, lapEnd - beforeSeam, min(length, beforeSeam));
  if (length > beforeSeam) copyMatch(to + beforeSeam, offset, length - beforeSeam);
  return true;
}
