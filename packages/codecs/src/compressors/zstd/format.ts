// What RFC 8878 fixes of frames and blocks. What is inside a block is known to the kernels alone.

export const FRAME_MAGIC = 0xfd2fb528;
export const BLOCK_HEADER_SIZE = 3;
export const MAX_BLOCK_SIZE: number = 128 * 1024;
export const MIN_WINDOW_LOG = 10;

// The frame header's descriptor.
export const SINGLE_SEGMENT = 0x20;
export const RESERVED_FLAG = 0x08;
export const HAS_CHECKSUM = 0x04;

// The types of a block.
export const RAW = 0;
export const RLE = 1;
export const COMPRESSED = 2;

export interface BlockHeader {
  last: boolean;
  type: number;
  /** Of the content, or for a compressed block of what is stored. */
  size: number;
  /** Where the block ends. */
  end: number;
}

export function parseBlockHeader(bytes: Uint8Array, at: number): BlockHeader {
  const header = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
  const [type, size] = [(header >> 1) & 3, header >> 3];
  return { last: (header & 1) === 1, type, size, end: at + BLOCK_HEADER_SIZE + (type === RLE ? 1 : size) };
}
