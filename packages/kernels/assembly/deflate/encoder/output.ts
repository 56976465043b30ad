// Writes bits, first bit lowest. Each write stores eight bytes, and moves on by those that are complete.
import { write64 } from "../../shared/unaligned";

@unmanaged
class Output {
  /** Those of the byte that is not complete. */
  bits!: u64;
  bitCount!: u32;
  at!: u32;
}

export const output = changetype<Output>(memory.data(offsetof<Output>()));

export function startOutput(at: u32): void {
  output.bits = 0;
  output.bitCount = 0;
  output.at = at;
}

export function putBits(value: u32, count: u32): void {
  const bits = output.bits | (u64(value) << output.bitCount);
  const bitCount = output.bitCount + count;
  write64(output.at, bits);
  output.at += bitCount >> 3;
  output.bits = bits >> (bitCount & ~7);
  output.bitCount = bitCount & 7;
}

/** Writes a word of a code's table. */
export function putCode(word: u32): void {
  putBits(word >> 8, word & 0xff);
}

export function padToByte(): void {
  putBits(0, -output.bitCount & 7);
}
