// What RFC 8878 fixes, shared by the decoder and the encoder.
import { ArchiveError } from "@raft-archive/core";

export const FRAME_MAGIC = 0xfd2fb528;
export const BLOCK_HEADER_SIZE = 3;
export const MAX_BLOCK_SIZE: number = 128 * 1024;
export const MIN_WINDOW_LOG = 10;
export const MIN_MATCH = 3;
export const MAX_SEQUENCES: number = Math.ceil(MAX_BLOCK_SIZE / MIN_MATCH);
export const MAX_HUFFMAN_BITS = 11;
export const MAX_WEIGHT_ACCURACY = 6;
export const MIN_ACCURACY = 5;

// The frame header's descriptor.
export const SINGLE_SEGMENT = 0x20;
export const RESERVED_FLAG = 0x08;
export const HAS_CHECKSUM = 0x04;

// The types of a block, and of its literals.
export const RAW = 0;
export const RLE = 1;
export const COMPRESSED = 2;
export const TREELESS = 3;

// How a table for sequences is given. RLE and COMPRESSED are as above.
export const PREDEFINED = 0;
export const REPEATED = 3;

/** By the size format of compressed literals: how many bits each of their two sizes has. */
export const HUFFMAN_SIZE_BITS: readonly number[] = [10, 10, 14, 18];
/** From this first byte on, a Huffman tree's weights are stored plainly. */
export const FIRST_DIRECT_HEADER = 128;
export const JUMP_TABLE_SIZE = 6;

/** A count of sequences from this one on takes three bytes. */
export const LONG_SEQUENCE_COUNT = 0x7f00;

/** The share of each symbol in an FSE table of 2 ** `accuracy` states. -1 stands for "less than one". */
export interface Distribution {
  readonly accuracy: number;
  readonly shares: readonly number[];
}

/** One of the three numbers in a sequence. Each is a symbol, which gives a baseline, and extra bits to add to it. */
export interface Field {
  readonly extraBits: Uint8Array;
  readonly baselines: Int32Array;
  readonly maxAccuracy: number;
  readonly predefined: Distribution;
}

const times = (count: number, value: number): number[] => new Array(count).fill(value);

function defineField(lowest: number, extraBits: number[], maxAccuracy: number, predefined: Distribution): Field {
  const baselines = new Int32Array(extraBits.length).fill(lowest);
  for (let i = 1; i < baselines.length; i++) baselines[i] = baselines[i - 1] + (1 << extraBits[i - 1]);
  return { extraBits: Uint8Array.from(extraBits), baselines, maxAccuracy, predefined };
}

export const LITERAL_LENGTH: Field = defineField(
  0,
  [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  9,
  { accuracy: 6, shares: [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)] },
);

export const OFFSET: Field = defineField(1, [...times(32, 0).keys()], 8, {
  accuracy: 5,
  shares: [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)],
});

export const MATCH_LENGTH: Field = defineField(
  MIN_MATCH,
  [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  9,
  { accuracy: 6, shares: [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)] },
);

/** In the order of their tables in a block. */
export const FIELDS: readonly Field[] = [LITERAL_LENGTH, OFFSET, MATCH_LENGTH];

/** The distribution of an RLE table, in which one symbol takes no bits. */
export function certainty(symbol: number): Distribution {
  return { accuracy: 0, shares: [...times(symbol, 0), 1] };
}

/** The position of the highest set bit. */
export const highBit = (value: number): number => 31 - Math.clz32(value);

/** Writes the symbol of each state of an FSE table. */
export function spreadSymbols({ accuracy, shares }: Distribution, symbols: Uint8Array): void {
  const size = 1 << accuracy;
  const step = (size >> 1) + (size >> 3) + 3;
  let rareStart = size;
  for (let symbol = 0; symbol < shares.length; symbol++) {
    if (shares[symbol] < 0) symbols[--rareStart] = symbol;
  }
  for (let symbol = 0, state = 0; symbol < shares.length; symbol++) {
    for (let left = shares[symbol]; left > 0; left--) {
      symbols[state] = symbol;
      do state = (state + step) & (size - 1);
      while (state >= rareStart);
    }
  }
}

export function damaged(reason: string): ArchiveError {
  return new ArchiveError("corrupt", `the zstd data is damaged: ${reason}`);
}
