import { type BitReader, HuffmanTable } from "../../machinery/huffman/index.ts";

export interface BlockCodes {
  /** Literals, the end of the block, and match lengths. */
  literals: HuffmanTable;
  distances: HuffmanTable;
}

export const END_OF_BLOCK = 256;
export const FIRST_LENGTH_SYMBOL = 257;
/** The most that `readDynamicCodes` takes. */
export const MOST_HEADER_BYTES = 600;

const LITERAL_SYMBOLS = 288;
const DISTANCE_SYMBOLS = 32;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const REPEAT_PREVIOUS = 16;
const SHORT_ZERO_RUN = 17;

/** Each symbol stands for a base and some extra bits, and its range starts where the one before ends. */
function basesOf(first: number, extraBits: Uint8Array): Int32Array {
  const bases = new Int32Array(extraBits.length).fill(first);
  for (let i = 1; i < bases.length; i++) bases[i] = bases[i - 1] + (1 << extraBits[i - 1]);
  return bases;
}

export const LENGTH_EXTRA_BITS: Uint8Array = Uint8Array.from({ length: 29 }, (_, i) => Math.max((i >> 2) - 1, 0));
export const LENGTH_BASES: Int32Array = basesOf(3, LENGTH_EXTRA_BITS);
// In deflate the last symbol means 258. Here it means any length from 3 to 65,538.
LENGTH_EXTRA_BITS[28] = 16;
LENGTH_BASES[28] = 3;

export const DISTANCE_EXTRA_BITS: Uint8Array = Uint8Array.from({ length: DISTANCE_SYMBOLS }, (_, i) =>
  Math.max((i >> 1) - 1, 0),
);
export const DISTANCE_BASES: Int32Array = basesOf(1, DISTANCE_EXTRA_BITS);

export const FIXED_CODES: BlockCodes = {
  literals: new HuffmanTable(new Uint8Array(LITERAL_SYMBOLS).fill(8).fill(9, 144, 256).fill(7, 256, 280), "lsb"),
  distances: new HuffmanTable(new Uint8Array(DISTANCE_SYMBOLS).fill(5), "lsb"),
};

/** The codes of a dynamic block, whose lengths are themselves Huffman coded (RFC 1951, section 3.2.7). */
export function readDynamicCodes(bits: BitReader): BlockCodes {
  const literalCount = bits.read(5) + FIRST_LENGTH_SYMBOL;
  const distanceCount = bits.read(5) + 1;
  const lengthsOfLengths = new Uint8Array(CODE_LENGTH_ORDER.length);
  for (const symbol of CODE_LENGTH_ORDER.slice(0, bits.read(4) + 4)) lengthsOfLengths[symbol] = bits.read(3);
  bits.checkEnd();
  const lengthCode = new HuffmanTable(lengthsOfLengths, "lsb");
  const lengths = new Uint8Array(literalCount + distanceCount);
  for (let at = 0; at < lengths.length; ) {
    const symbol = bits.decode(lengthCode);
    if (symbol < REPEAT_PREVIOUS) {
      lengths[at++] = symbol;
      continue;
    }
    const repeats = symbol === REPEAT_PREVIOUS;
    const count = repeats ? 3 + bits.read(2) : symbol === SHORT_ZERO_RUN ? 3 + bits.read(3) : 11 + bits.read(7);
    if ((repeats && at === 0) || at + count > lengths.length) {
      throw bits.corrupt("the deflate64 data is damaged: a run of code lengths does not fit");
    }
    lengths.fill(repeats ? lengths[at - 1] : 0, at, at + count);
    at += count;
  }
  bits.checkEnd();
  return {
    literals: new HuffmanTable(lengths.subarray(0, literalCount), "lsb"),
    distances: new HuffmanTable(lengths.subarray(literalCount), "lsb"),
  };
}
