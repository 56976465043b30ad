import type { Effort } from "../../../machinery/lz77/index.ts";

export interface Level extends Effort {
  readonly windowLog: number;
}

const chain = (windowLog: number, depth: number): Level => ({
  strategy: "chain",
  keyLength: 5,
  hashBits: windowLog - 3,
  windowLog,
  depth,
});

/** From level 1 up. */
export const LEVELS: readonly Level[] = [
  { strategy: "single", keyLength: 7, hashBits: 14, windowLog: 19 },
  { strategy: "single", keyLength: 6, hashBits: 17, windowLog: 20 },
  { strategy: "double", keyLength: 5, hashBits: 16, windowLog: 21 },
  ...[2, 3, 4, 6, 8].map((depth) => chain(21, depth)),
  ...[12, 16, 24, 32, 48, 64, 96].map((depth) => chain(22, depth)),
  ...[128, 192, 256, 384, 512, 768, 1024].map((depth) => chain(23, depth)),
];
