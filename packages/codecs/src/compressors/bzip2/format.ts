/** Followed by the level as a digit. */
export const STREAM_MAGIC = "BZh";

// Two 48-bit marks in halves: the digits of pi, and of its square root.
export const BLOCK_MARK: readonly [number, number] = [0x314159, 0x265359];
export const END_MARK: readonly [number, number] = [0x177245, 0x385090];

/** A block holds this much for each level, counted after runs were shortened. */
export const BLOCK_UNIT = 100_000;
export const HIGHEST_LEVEL = 9;

/** After this many equal bytes comes one that counts further repeats. */
export const RUN_THRESHOLD = 4;

/** Each group of this many symbols chooses one of the block's Huffman tables. */
export const GROUP_SIZE = 50;
export const FEWEST_TABLES = 2;
export const MOST_TABLES = 6;

/** A mark and the checksum behind it. */
export const MARK_BITS = 80;
