// Undoes the sorting. Each row leads to the next of the block, at a random place of a table that fits no fast cache.
// To wait for several loads at once, the way is cut into pieces at known rows, and lanes follow these side by side.
import { addToWord, setWord, wordAt } from "../shared/numbers";
import { BLOCK, BLOCK_ROOM, LANE_COUNT, LANES, LARGEST_BLOCK, ROWS } from "./layout";
import { COUNTS } from "./symbols";

/** A piece starts at every row that agrees with the origin in this many low bits, and is known by the others. */
const SPACING_BITS: u32 = 11;
const SPACING_MASK: u32 = (1 << SPACING_BITS) - 1;
const MOST_PIECES: u32 = (LARGEST_BLOCK >> SPACING_BITS) + 1;

// Words by piece.
const STARTS: usize = memory.data(4 * MOST_PIECES, 4);
const ENDS: usize = memory.data(4 * MOST_PIECES, 4);
const SUCCESSORS: usize = memory.data(4 * MOST_PIECES, 4);

// A lane is three words, and a fourth to round it up.
const ROW: usize = 0;
const TO: usize = 4;
const PIECE: usize = 8;
const LANE_SIZE: u32 = 16;
const LANE_STATES: usize = memory.data(LANE_COUNT * LANE_SIZE, 16);

/**
 * The nth row that starts with a byte is followed, in the block, by the nth row that ends with it. Each row gets its
 * first byte, and above that its successor. Whatever the bytes are, every row is the successor of exactly one.
 */
export function linkRows(length: u32): void {
  for (let byte: u32 = 0, first = u32(ROWS); byte < 256; byte++) {
    const count = wordAt(COUNTS, byte);
    setWord(COUNTS, byte, first);
    first += 4 * count;
  }
  for (let row: u32 = 0; row < length; row++) {
    const byte = u32(load<u8>(row, BLOCK));
    store<u32>(addToWord(COUNTS, byte, 4), (row << 8) | byte);
  }
}

/** A way that starts at a piece's row comes back to it at the latest, and no two pieces share a row. */
export function followPieces(length: u32, origin: u32): void {
  const phase = origin & SPACING_MASK;
  let nextRow = phase;
  let lanesEnd = LANE_STATES;
  for (let i: u32 = 0; i < LANE_COUNT && nextRow < length; i++, nextRow += 1 << SPACING_BITS, lanesEnd += LANE_SIZE) {
    startPiece(lanesEnd, nextRow, LANES + BLOCK_ROOM * i);
  }
  while (lanesEnd > LANE_STATES) {
    for (let lane = LANE_STATES; lane < lanesEnd; lane += LANE_SIZE) {
      const row = step(lane);
      if ((row & SPACING_MASK) !== phase) continue;
      setWord(ENDS, load<u32>(lane, PIECE), load<u32>(lane, TO));
      setWord(SUCCESSORS, load<u32>(lane, PIECE), row >> SPACING_BITS);
      if (nextRow < length) {
        startPiece(lane, nextRow, load<usize>(lane, TO));
        nextRow += 1 << SPACING_BITS;
      } else {
        lanesEnd -= LANE_SIZE;
        for (let at: usize = 0; at <= PIECE; at += 4) store<u32>(lane + at, load<u32>(lanesEnd + at));
      }
    }
  }
}

/** @inline */
function startPiece(lane: usize, row: u32, to: usize): void {
  store<u32>(lane, row, ROW);
  store<usize>(lane, to, TO);
  store<u32>(lane, row >> SPACING_BITS, PIECE);
  setWord(STARTS, row >> SPACING_BITS, u32(to));
}

/** Returns the row that the lane has reached. @inline */
function step(lane: usize): u32 {
  const link = wordAt(ROWS, load<u32>(lane, ROW));
  const to = load<usize>(lane, TO);
  store<u8>(to, link);
  store<usize>(lane, to + 1, TO);
  store<u32>(lane, link >> 8, ROW);
  return link >> 8;
}

/** No piece is empty. In a block that repeats one pattern, the way goes round the same pieces again and again. */
export function joinPieces(length: u32, origin: u32): void {
  for (let piece = origin >> SPACING_BITS, done: u32 = 0; done < length; piece = wordAt(SUCCESSORS, piece)) {
    const size = min(wordAt(ENDS, piece) - wordAt(STARTS, piece), length - done);
    memory.copy(BLOCK + done, wordAt(STARTS, piece), size);
    done += size;
  }
}
