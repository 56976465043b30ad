import type { Source } from "@raft-archive/core";
import { MsbBitReader } from "../../machinery/huffman/index.ts";
import { OutputWindow } from "../../machinery/window/index.ts";
import { type BlockHeader, MOST_HEADER_BYTES, readBlockHeader } from "./block-header.ts";

const CHUNK_SIZE = 256 * 1024;
// Each block builds its codes anew, and may have one byte of output.
const MOST_BLOCKS_A_CHUNK = 256;
const SHORTEST_MATCH = 3;
/** Two codes and a distance, of 16 bits each. */
const MOST_MATCH_BYTES = 6;
/** The encoder's window starts out full of spaces, and a match may use them. */
const SPACE = 0x20;

export interface LzhSettings {
  /** 13 for LHA's lh4 and lh5, 15 for lh6 and 16 for lh7. */
  windowBits: number;
  /** The length of the output: the stream does not mark its end. */
  size: number;
}

/** Decodes LZ77 with Huffman codes that change from block to block. */
export async function* decodeLzh(source: Source, { windowBits, size }: LzhSettings): AsyncGenerator<Uint8Array> {
  const bits = new MsbBitReader(source);
  const window = new OutputWindow(1 << windowBits, { preset: SPACE });
  let block: BlockHeader | undefined;
  while (window.total < size) {
    const goal = Math.min(window.total + CHUNK_SIZE, size);
    for (let blocks = 0; window.total < goal && blocks < MOST_BLOCKS_A_CHUNK; ) {
      if (!bits.has(MOST_HEADER_BYTES)) await bits.refill(MOST_HEADER_BYTES);
      if (block?.count) decodeSymbols(bits, block, window, goal);
      else [block, blocks] = [readBlockHeader(bits, windowBits), blocks + 1];
    }
    bits.checkEnd();
    if (window.total > size) throw bits.corrupt("the LZH data is damaged: it is longer than its stated size");
    yield window.take();
  }
  bits.release();
}

/** Goes on until the block, the loaded input or the way to `goal` ends. */
function decodeSymbols(bits: MsbBitReader, block: BlockHeader, window: OutputWindow, goal: number): void {
  const { main, distances } = block;
  let { count } = block;
  for (let room = goal - window.total; room > 0 && count > 0 && bits.has(MOST_MATCH_BYTES); count--) {
    const symbol = bits.decode(main);
    if (symbol < 256) {
      window.literal(symbol);
      room--;
    } else {
      const length = symbol - 256 + SHORTEST_MATCH;
      // The highest bit of a number of known width is always one, and so is left out.
      const width = bits.decode(distances);
      window.copy(1 + (width === 0 ? 0 : (1 << (width - 1)) | bits.read(width - 1)), length);
      room -= length;
    }
  }
  block.count = count;
}
