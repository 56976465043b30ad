import { copyBytes, copyMatch } from "../shared/copy";
import { fail } from "../shared/decoder";
import {
  FAR_MASK,
  FAR_MATCH,
  FIRST_RUN_BIAS,
  MIDDLE_DISTANCE,
  MIDDLE_MASK,
  MIDDLE_MATCH,
  NEAR_DISTANCE,
  NEAR_MATCH,
  RUN_MASK,
  SHORT_RUN,
} from "../shared/lzo";
import { read16, read32, write32 } from "../shared/unaligned";

const WRONG_SIZE = "a block does not have the size that it declares";

/** Fills the output up to `limit` exactly, and returns that or FAILED. */
export function decodeLzo(input: usize, inputEnd: usize, start: usize, limit: usize): usize {
  let from = input;
  let to = start;
  let lastRun: usize = 0;
  if (usize(load<u8>(from)) > FIRST_RUN_BIAS) {
    lastRun = usize(load<u8>(from++)) - FIRST_RUN_BIAS;
    if (from + lastRun > inputEnd || to + lastRun > limit) return fail(WRONG_SIZE);
    copyBytes(to, from, lastRun);
    from += lastRun;
    to += lastRun;
  }
  while (from < inputEnd) {
    const code = usize(load<u8>(from++));
    let length: usize;
    let distance: usize;
    if (code >= NEAR_MATCH) {
      length = (code >> 5) + 1;
      distance = (usize(load<u8>(from++)) << 3) + ((code >> 2) & 7) + 1;
      lastRun = code & SHORT_RUN;
    } else if (code < FAR_MATCH && lastRun > 0) {
      length = lastRun > SHORT_RUN ? 3 : 2;
      distance = (usize(load<u8>(from++)) << 2) + (code >> 2) + 1 + (lastRun > SHORT_RUN ? NEAR_DISTANCE : 0);
      lastRun = code & SHORT_RUN;
    } else {
      const mask = code >= MIDDLE_MATCH ? MIDDLE_MASK : code >= FAR_MATCH ? FAR_MASK : RUN_MASK;
      length = code & mask;
      if (length === 0) {
        // The limit ends this long before the sum could wrap.
        for (; load<u8>(from) === 0 && length < limit; from++) length += 255;
        length += mask + load<u8>(from++);
      }
      if (code < FAR_MATCH) {
        lastRun = length + SHORT_RUN;
        if (from + lastRun > inputEnd || to + lastRun > limit) return fail(WRONG_SIZE);
        copyBytes(to, from, lastRun);
        from += lastRun;
        to += lastRun;
        continue;
      }
      const operand = usize(read16(from));
      from += 2;
      length += 2;
      lastRun = operand & SHORT_RUN;
      if (code >= MIDDLE_MATCH) distance = (operand >> 2) + 1;
      else {
        distance = MIDDLE_DISTANCE + ((code & 8) << 11) + (operand >> 2);
        if (distance === MIDDLE_DISTANCE) return to === limit && from === inputEnd ? to : fail(WRONG_SIZE);
      }
    }

    if (distance > to - start) return fail("a match starts before its block");
    if (to + length + lastRun > limit) return fail(WRONG_SIZE);
    copyMatch(to, distance, length);
    write32(to + length, read32(from));
    from += lastRun;
    to += length + lastRun;
  }
  return fail("a block has no end mark");
}
