// The large buffers. Static data stays below the first, and a page that is never touched costs nothing.
import { COPY_SLACK } from "../shared/copy";

const MEBIBYTE: usize = 1024 * 1024;

export const LARGEST_BLOCK: u32 = 900_000;
/** More than LARGEST_BLOCK and the slack of a copy. */
export const BLOCK_ROOM: usize = MEBIBYTE;
export const LANE_COUNT: u32 = 8;

/** The last bytes of the sorted rotations, and later the block itself with its runs still shortened. */
export const BLOCK: usize = MEBIBYTE;
/** A word for each sorted rotation. */
export const ROWS: usize = BLOCK + BLOCK_ROOM;
/** Where the pieces of the block are gathered. Each lane has room for all. */
export const LANES: usize = ROWS + 4 * BLOCK_ROOM;
export const OUTPUT_SIZE: usize = MEBIBYTE;
export const OUTPUT: usize = LANES + BLOCK_ROOM * LANE_COUNT;
/** The symbols of a block take 2.2 MiB at most, and its header 30 KiB unless it is padded on purpose. */
export const INPUT_SIZE: usize = 3 * MEBIBYTE;
export const INPUT: usize = OUTPUT + OUTPUT_SIZE + COPY_SLACK;
/** The input's end is checked after each group of 50 codes of up to 20 bits. The host clears this much behind it. */
export const INPUT_MARGIN: usize = 256;
