import { type ByteCode, encodeBlock } from "../../machinery/lz77/byte-code.ts";
import { copyLiterals, type WideBytes } from "../../machinery/lz77/copy.ts";
import type { Batch, Effort } from "../../machinery/lz77/matches.ts";
import { LONG_LENGTH, MAX_OFFSET, MIN_MATCH } from "./format.ts";

const CODE: ByteCode = {
  maxOffset: MAX_OFFSET,
  literalCost: 8,
  offsetCost: () => 0,
  repeatsOffsets: false,
  putMatches,
  putEnd,
};

/** From level 1 up. */
const LEVELS: readonly Effort[] = [
  { strategy: "single", keyLength: 6, hashBits: 13 },
  { strategy: "double", keyLength: 4, hashBits: 15 },
  ...[4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048].map(
    (depth): Effort => ({ strategy: "chain", keyLength: 4, hashBits: 16, depth }),
  ),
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
    const literalLength = matches[at] - covered;
    const matchCode = matches[at + 1] - MIN_MATCH;
    to = putToken(view, to, literalLength, matchCode);
    copyLiterals(block, covered, output, to, literalLength);
    view.setUint16(to + literalLength, matches[at + 2], true);
    to += literalLength + 2;
    if (matchCode >= LONG_LENGTH) to = putLongLength(view, to, matchCode);
    covered += literalLength + matchCode + MIN_MATCH;
  }
  return to;
}

function putEnd(literals: Uint8Array, output: WideBytes, start: number): number {
  const to = putToken(output.view, start, literals.length, 0);
  output.bytes.set(literals, to);
  return to + literals.length;
}

const putToken = (view: DataView, to: number, literalLength: number, matchCode: number): number => {
  view.setUint8(to, (Math.min(literalLength, LONG_LENGTH) << 4) | Math.min(matchCode, LONG_LENGTH));
  return literalLength < LONG_LENGTH ? to + 1 : putLongLength(view, to + 1, literalLength);
};

const putLongLength = (view: DataView, start: number, length: number): number => {
  let to = start;
  for (let left = length - LONG_LENGTH; left >= 0; left -= 255) view.setUint8(to++, Math.min(left, 255));
  return to;
};
