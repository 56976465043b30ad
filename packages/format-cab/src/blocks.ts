import type { Source } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { damaged } from "./cabinet.ts";
import type { Folder } from "./set.ts";

const HEADER_SIZE = 8;
export const LARGEST_OUTPUT: number = 32 * 1024;
const LARGEST_INPUT = 0xffff;

export interface DataBlock {
  bytes: Uint8Array;
  /** The length of its output. */
  size: number;
  /** False if it fails its checksum. */
  intact: boolean;
}

/** The data blocks of a folder, with those that were split between cabinets joined again. */
export async function* readBlocks({ parts }: Folder): AsyncGenerator<DataBlock> {
  let beginning: DataBlock | undefined;
  for (const { source, offset, end, blockCount, blockReserve } of parts) {
    source.seek(offset);
    for (let left = blockCount; left > 0; left--) {
      const piece = await readBlock(source, blockReserve);
      const block = beginning ? joinPieces(beginning, piece) : piece;
      if (block.size > LARGEST_OUTPUT || block.bytes.length > LARGEST_INPUT) throw damaged("a data block is too large");
      if (source.position > end) throw damaged("a folder runs into the next");
      // A block that goes on in the next cabinet states no size.
      beginning = block.size === 0 && left === 1 ? block : undefined;
      if (!beginning) yield block;
    }
  }
}

function joinPieces(first: DataBlock, second: DataBlock): DataBlock {
  return { bytes: concat([first.bytes, second.bytes]), size: second.size, intact: first.intact && second.intact };
}

async function readBlock(source: Source, reserveSize: number): Promise<DataBlock> {
  const headerBytes = await source.read(HEADER_SIZE + reserveSize);
  const header = viewOf(headerBytes);
  const stated = header.getInt32(0, true);
  const storedSize = header.getUint16(4, true);
  const size = header.getUint16(6, true);
  const bytes = await source.read(storedSize);
  // Zero stands for no checksum. Writers differ on whether it covers the reserved bytes.
  const sum = stated === 0 ? 0 : checksum(bytes) ^ checksum(headerBytes.subarray(4, HEADER_SIZE));
  const intact = stated === sum || stated === (sum ^ checksum(headerBytes.subarray(HEADER_SIZE)));
  return { bytes, size, intact };
}

/** The exclusive or of little-endian words. The bytes that are left over count as a big-endian one. */
function checksum(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let sum = 0;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) sum ^= view.getInt32(at, true);
  return sum ^ bytes.subarray(at).reduce((rest, byte) => (rest << 8) | byte, 0);
}
