import { concat } from "@raft-archive/core/internal";
import { createFinder } from "../../machinery/lz77/finders.ts";
import { encodeBlocks } from "./encoder/blocks.ts";
import { LEVELS } from "./encoder/levels.ts";
import { highBit } from "./format.ts";

export interface Settings {
  level: number;
  /** The bytes just before this piece. */
  prefix: Uint8Array;
  /** True for the piece that ends the frame. */
  last: boolean;
}

// Less than a literal really takes, since a byte that one match leaves is often covered by the next.
const LITERAL_COST = 4;

const offsetCost = (offset: number): number => highBit(offset + 3);

/** Turns one piece of a frame's content into blocks. */
export function compress(piece: Uint8Array, { level, prefix, last }: Settings): Uint8Array {
  const effort = LEVELS[level - 1];
  const data = concat([prefix, piece]);
  const rules = { maxOffset: (1 << effort.windowLog) - 1, literalCost: LITERAL_COST, offsetCost, repeatsOffsets: true };
  const finder = createFinder(data, rules, effort);
  finder.prime(prefix.length);
  return encodeBlocks(data, prefix.length, finder, last);
}
