import { type ByteCode, encodeBlock } from "../../machinery/lz77/byte-code.ts";
import { copyLiterals, type WideBytes } from "../../machinery/lz77/copy.ts";
import type { Batch, Effort } from "../../machinery/lz77/matches.ts";
import {
  FAR_DISTANCE,
  FAR_MASK,
  FAR_MATCH,
  FIRST_RUN_BIAS,
  MIDDLE_DISTANCE,
  MIDDLE_MASK,
  MIDDLE_MATCH,
  NEAR_DISTANCE,
  RUN_MASK,
  SHORT_RUN,
} from "./format.ts";

const CODE: ByteCode = {
  maxOffset: FAR_DISTANCE,
  literalCost: 8,
  offsetCost: (offset) => (offset > NEAR_DISTANCE ? 8 : 0),
  repeatsOffsets: false,
  putMatches,
  putEnd,
};
const LONGEST_NEAR_MATCH = 8;
const END_MARK = [FAR_MATCH | 1, 0, 0];

/** From level 1 up. */
const LEVELS: readonly Effort[] = [
  { strategy: "single", keyLength: 7, hashBits: 12 },
  { strategy: "single", keyLength: 6, hashBits: 12 },
  { strategy: "single", keyLength: 6, hashBits: 13 },
  { strategy: "single", keyLength: 5, hashBits: 15 },
  { strategy: "double", keyLength: 4, hashBits: 15 },
  ...[4, 16, 128, 1024].map((depth): Effort => ({ strategy: "chain", keyLength: 4, hashBits: 15, depth })),
];

export function compress(block: Uint8Array, { level }: { level: number }): Uint8Array {
  return encodeBlock(block, CODE, LEVELS[level - 1]);
}

function putMatches(
  block: WideBytes,
  { matches, filled, literalsStart }: Batch,
  output: WideBytes,
  start: number,
): number {
  const { view } = output;
  let to = start;
  for (let at = 0, covered = literalsStart; at < filled; at += 3) {
    const run = matches[at] - covered;
    const length = matches[at + 1];
    const distance = matches[at + 2];
    to = putRunLength(view, to, run);
    copyLiterals(block, covered, output, to, run);
    to += run;
    let operand = 0;
    if (distance <= NEAR_DISTANCE && length <= LONGEST_NEAR_MATCH) {
      operand = (((distance - 1) >> 3) << 8) | ((length - 1) << 5) | (((distance - 1) & 7) << 2);
    } else if (distance <= MIDDLE_DISTANCE) {
      to = putCode(view, to, MIDDLE_MATCH, MIDDLE_MASK, length - 2);
      operand = (distance - 1) << 2;
    } else {
      to = putCode(view, to, FAR_MATCH | (((distance - MIDDLE_DISTANCE) >> 11) & 8), FAR_MASK, length - 2);
      operand = distance << 2;
    }
    view.setUint16(to, operand, true);
    to += 2;
    covered += run + length;
  }
  return to;
}

function putEnd(literals: Uint8Array, output: WideBytes, start: number): number {
  const to = putRunLength(output.view, start, literals.length);
  output.bytes.set(literals, to);
  output.bytes.set(END_MARK, to + literals.length);
  return to + literals.length + END_MARK.length;
}

/** A short run is counted in the match before it. */
const putRunLength = (view: DataView, to: number, run: number): number => {
  if (run > SHORT_RUN) return putCode(view, to, 0, RUN_MASK, run - SHORT_RUN);
  if (to > 0) view.setUint8(to - 2, view.getUint8(to - 2) | run);
  else if (run > 0) {
    view.setUint8(0, FIRST_RUN_BIAS + run);
    return 1;
  }
  return to;
};

const putCode = (view: DataView, start: number, code: number, mask: number, length: number): number => {
  view.setUint8(start, length <= mask ? code | length : code);
  let to = start + 1;
  for (let left = length - mask; left > 0; left -= 255) view.setUint8(to++, left > 255 ? 0 : left);
  return to;
};
