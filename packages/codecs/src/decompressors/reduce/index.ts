// Zip's methods 2 to 5 (APPNOTE.TXT, section 5.2): escaped matches, under a code that predicts each byte from the last.
import type { Source } from "@raft-archive/core";
import { type BitReader, LsbBitReader } from "../../machinery/huffman/index.ts";
import { OutputWindow } from "../../machinery/window/index.ts";

export interface ReduceSettings {
  /** From 1 to 4: how many bits of a match's first byte belong to its distance. */
  factor: number;
  size: number;
}

const ESCAPE = 144;
const SHORTEST_MATCH = 3;
const MOST_FOLLOWERS = 32;
const MOST_TABLE_BYTES = 256 * (1 + MOST_FOLLOWERS);
const MOST_MATCH_BYTES = 5;
const CHUNK_SIZE = 256 * 1024;

/** Decodes `size` bytes. The stream does not mark its end. */
export async function* decodeReduce(source: Source, { factor, size }: ReduceSettings): AsyncGenerator<Uint8Array> {
  const bits = new LsbBitReader(source);
  const output = new OutputWindow(256 << factor, { preset: 0 });
  const longestShort = 0xff >> factor;
  await bits.refill(MOST_TABLE_BYTES);
  const nextByte = readPredictor(bits);
  while (output.total < size) {
    if (!bits.has(MOST_MATCH_BYTES)) await bits.refill(MOST_MATCH_BYTES);
    const byte = nextByte();
    const match = byte === ESCAPE ? nextByte() : 0;
    if (match === 0) output.literal(byte);
    else {
      const short = match & longestShort;
      const length = SHORTEST_MATCH + short + (short === longestShort ? nextByte() : 0);
      const distance = (match >> (8 - factor)) * 256 + nextByte() + 1;
      output.copy(distance, Math.min(length, size - output.total));
    }
    bits.checkEnd();
    if (output.pending >= CHUNK_SIZE || output.total === size) yield output.take();
  }
  bits.release();
}

/** Reads the bytes that are likely to follow each byte, and returns the function that decodes with them. */
function readPredictor(bits: BitReader): () => number {
  const followers: Uint8Array[] = new Array(256);
  for (let byte = 255; byte >= 0; byte--) {
    const count = bits.read(6);
    if (count > MOST_FOLLOWERS) throw bits.corrupt("the reduced data is damaged: a set of followers is too large");
    followers[byte] = Uint8Array.from({ length: count }, () => bits.read(8));
  }
  let last = 0;
  return () => {
    const likely = followers[last];
    if (likely.length === 0 || bits.read(1) === 1) last = bits.read(8);
    else {
      // Even a set of one takes a bit.
      const index = bits.read(32 - Math.clz32((likely.length - 1) | 1));
      if (index >= likely.length) throw bits.corrupt("the reduced data is damaged: a follower is outside its set");
      last = likely[index];
    }
    return last;
  };
}
