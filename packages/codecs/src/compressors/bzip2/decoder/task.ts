import { Source } from "@raft-archive/core";
import { blockCrc } from "../crc.ts";
import { BLOCK_UNIT, HIGHEST_LEVEL, MARK_BITS } from "../format.ts";
import { BlockDecoder } from "./block.ts";

export interface DecodedBlock {
  chunks: Uint8Array[];
  crc: number;
  endBit: number;
  /** With its runs shortened. */
  length: number;
}

/** Decodes the block whose mark starts at `firstBit`. Gives nothing if it has more output than `most`. */
export async function decodeBlock(
  bytes: Uint8Array,
  firstBit: number,
  most: number,
): Promise<DecodedBlock | undefined> {
  const decoder = await BlockDecoder.open(new Source(bytes));
  try {
    const { endBit, length } = await decoder.read(firstBit + MARK_BITS, HIGHEST_LEVEL * BLOCK_UNIT);
    const chunks: Uint8Array[] = [];
    for (let size = 0; decoder.hasMoreOutput; ) {
      chunks.push(decoder.takeOutput());
      size += chunks[chunks.length - 1].length;
      if (size > most) return undefined;
    }
    return { chunks, crc: chunks.reduce((crc, chunk) => blockCrc(chunk, crc), 0), endBit, length };
  } finally {
    decoder.close();
  }
}
