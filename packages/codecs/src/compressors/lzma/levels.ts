import { ArchiveError } from "@raft-archive/core";
import { SMALLEST_DICTIONARY } from "./properties.ts";

export interface Effort {
  /** A power of two. */
  dictionarySize: number;
  /** Binary trees and parsing by price, instead of hash chains and a glance at the next byte. */
  thorough: boolean;
  /** A match this long is taken without looking for a better one. */
  niceLength: number;
  /** How many earlier positions are compared at most. */
  depth: number;
}

const MEBIBYTE = 1024 * 1024;
const DEFAULT_LEVEL = 6;

// The dictionaries are those of xz's presets, so that a level asks the same memory of a decoder.
const LEVELS: readonly Effort[] = [
  { dictionarySize: MEBIBYTE / 4, thorough: false, niceLength: 32, depth: 4 },
  { dictionarySize: MEBIBYTE, thorough: false, niceLength: 64, depth: 8 },
  { dictionarySize: 2 * MEBIBYTE, thorough: false, niceLength: 128, depth: 16 },
  { dictionarySize: 4 * MEBIBYTE, thorough: false, niceLength: 273, depth: 32 },
  { dictionarySize: 4 * MEBIBYTE, thorough: true, niceLength: 16, depth: 16 },
  { dictionarySize: 8 * MEBIBYTE, thorough: true, niceLength: 32, depth: 24 },
  { dictionarySize: 8 * MEBIBYTE, thorough: true, niceLength: 64, depth: 32 },
  { dictionarySize: 16 * MEBIBYTE, thorough: true, niceLength: 64, depth: 48 },
  { dictionarySize: 32 * MEBIBYTE, thorough: true, niceLength: 128, depth: 64 },
  { dictionarySize: 64 * MEBIBYTE, thorough: true, niceLength: 273, depth: 96 },
];

/** With `inputSize`, the dictionary is no larger than that much input can use. */
export function effortOf(level: number = DEFAULT_LEVEL, inputSize: number = Infinity): Effort {
  const effort = LEVELS[level];
  if (!effort) throw new ArchiveError("usage", "the LZMA level must be a whole number from 0 to 9");
  let { dictionarySize } = effort;
  while (dictionarySize / 2 >= Math.max(inputSize, SMALLEST_DICTIONARY)) dictionarySize /= 2;
  return { ...effort, dictionarySize };
}
