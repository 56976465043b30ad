// Deflate (RFC 1951) with a 64 KiB window, two more distance symbols, and matches of up to 65,538 bytes.
import type { Source } from "@raft-archive/core";
import { type BitReader, LsbBitReader } from "../../machinery/huffman/index.ts";
import { OutputWindow } from "../../machinery/window/index.ts";
import {
  type BlockCodes,
  DISTANCE_BASES,
  DISTANCE_EXTRA_BITS,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_CODES,
  LENGTH_BASES,
  LENGTH_EXTRA_BITS,
  MOST_HEADER_BYTES,
  readDynamicCodes,
} from "./codes.ts";

const WINDOW_SIZE = 64 * 1024;
const CHUNK_SIZE = 256 * 1024;
// Each block may build its codes anew and have no output.
const MOST_BLOCKS_A_CHUNK = 256;
const MOST_MATCH_BYTES = 8;
const BLOCK_TYPE = { stored: 0, fixed: 1, dynamic: 2 };

/** Decodes one stream, and leaves `source` just past it. */
export async function* inflate64(source: Source): AsyncGenerator<Uint8Array> {
  const bits = new LsbBitReader(source);
  const output = new OutputWindow(WINDOW_SIZE);
  for (let isLast = false, blocks = 1; !isLast; blocks++) {
    if (blocks % MOST_BLOCKS_A_CHUNK === 0) yield output.take();
    if (!bits.has(MOST_HEADER_BYTES)) await bits.refill(MOST_HEADER_BYTES);
    isLast = bits.read(1) === 1;
    const type = bits.read(2);
    let codes: BlockCodes | undefined;
    if (type === BLOCK_TYPE.stored) output.append(await readStoredBlock(bits, source));
    else if (type === BLOCK_TYPE.fixed) codes = FIXED_CODES;
    else if (type === BLOCK_TYPE.dynamic) codes = readDynamicCodes(bits);
    else throw bits.corrupt("the deflate64 data is damaged: a block is of no known type");
    for (let ended = false; !ended; ) {
      if (codes && !bits.has(MOST_MATCH_BYTES)) await bits.refill(MOST_MATCH_BYTES);
      ended = !codes || decodeSymbols(bits, codes, output);
      bits.checkEnd();
      if (output.pending >= CHUNK_SIZE) yield output.take();
    }
  }
  bits.release();
  if (output.pending > 0) yield output.take();
}

async function readStoredBlock(bits: BitReader, source: Source): Promise<Uint8Array> {
  bits.alignToByte();
  const length = bits.read(16);
  if (bits.read(16) !== (length ^ 0xffff)) {
    throw bits.corrupt("the deflate64 data is damaged: a stored block's length fails its check");
  }
  bits.release();
  return source.read(length);
}

/** Goes on until the input runs low or a chunk is full. True at the end of the block. */
function decodeSymbols(bits: LsbBitReader, { literals, distances }: BlockCodes, output: OutputWindow): boolean {
  while (bits.has(MOST_MATCH_BYTES) && output.pending < CHUNK_SIZE) {
    const symbol = bits.decode(literals);
    if (symbol < END_OF_BLOCK) output.literal(symbol);
    else if (symbol === END_OF_BLOCK) return true;
    else {
      const lengthSlot = symbol - FIRST_LENGTH_SYMBOL;
      if (lengthSlot >= LENGTH_BASES.length) throw bits.corrupt("the deflate64 data is damaged: a length is not valid");
      const length = LENGTH_BASES[lengthSlot] + bits.read(LENGTH_EXTRA_BITS[lengthSlot]);
      const distanceSlot = bits.decode(distances);
      const distance = DISTANCE_BASES[distanceSlot] + bits.read(DISTANCE_EXTRA_BITS[distanceSlot]);
      bits.checkEnd();
      output.copy(distance, length);
    }
  }
  return false;
}
