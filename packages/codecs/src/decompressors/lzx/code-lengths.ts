import { HuffmanTable, type MsbBitReader } from "../../machinery/huffman/index.ts";
import { damaged } from "./frame-input.ts";

// Symbols of the pretree. Those below 17 are subtracted from the last block's length, modulo 17.
const MODULUS = 17;
const SHORT_ZERO_RUN = 17;
const LONG_ZERO_RUN = 18;
const EQUAL_RUN = 19;

export function readFixedWidthTable(bits: MsbBitReader, symbolCount: number, width: number): HuffmanTable {
  const lengths = Array.from({ length: symbolCount }, () => bits.read(width));
  return new HuffmanTable(lengths, "msb");
}

/** Turns the code lengths of the last block into those of this one. */
export function updateLengths(bits: MsbBitReader, lengths: Uint8Array): void {
  const pretree = readFixedWidthTable(bits, EQUAL_RUN + 1, 4);
  for (let at = 0; at < lengths.length; ) {
    const symbol = bits.decode(pretree);
    if (symbol < MODULUS) {
      lengths[at] = lessen(lengths[at], symbol);
      at++;
      continue;
    }
    const count = symbol === LONG_ZERO_RUN ? 20 + bits.read(5) : 4 + bits.read(symbol === SHORT_ZERO_RUN ? 4 : 1);
    if (at + count > lengths.length) throw damaged("a run of code lengths is too long");
    lengths.fill(symbol === EQUAL_RUN ? lessen(lengths[at], bits.decode(pretree)) : 0, at, at + count);
    at += count;
  }
}

function lessen(length: number, difference: number): number {
  if (difference >= MODULUS) throw damaged("a run of code lengths has no length");
  return (length - difference + MODULUS) % MODULUS;
}
