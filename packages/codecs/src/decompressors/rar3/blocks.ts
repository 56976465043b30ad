import type { MsbBitReader } from "../../machinery/huffman/index.ts";
import type { OutputWindow } from "../../machinery/window/index.ts";

/** Why decoding stopped. After "filter", a filter's record follows. */
export type Outcome = "paused" | "filter" | "end of block" | "end of file" | "end of block and file";

/** One kind of block, with the state that it keeps from one such block to the next. */
export interface Blocks {
  /** Reads a block's header, after the bit that tells its kind. */
  begin(bits: MsbBitReader): void;
  /** Pauses when the window's total reaches `limit`, or after `BITS_PER_STEP` bits. */
  decode(bits: MsbBitReader, window: OutputWindow, limit: number): Outcome;
  readRecordByte(bits: MsbBitReader): number;
}
