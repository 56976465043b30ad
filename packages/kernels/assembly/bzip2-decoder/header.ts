// What follows a block's checksum, up to its first symbol.
import { refuse } from "../shared/decoder";
import { position, readBits } from "./bits";
import { buildTable, LONGEST_CODE, MOST_SYMBOLS, TABLE_SIZE } from "./codes";
import { promote, RECENT } from "./recent";

const FEWEST_TABLES: u32 = 2;
const MOST_TABLES: u32 = 6;
const GROUP_COUNT_BITS: u32 = 15;

const TABLES: usize = memory.data(MOST_TABLES * TABLE_SIZE, 16);
/** The table of each group of symbols. */
const SELECTORS: usize = memory.data(1 << GROUP_COUNT_BITS);
const LENGTHS: usize = memory.data(MOST_SYMBOLS);
const USED_BYTES: usize = memory.data(256);

export let randomised: bool = false;
/** The row of the sorted rotations that holds the block itself. */
export let origin: u32 = 0;
export let groupCount: u32 = 0;
export let endSymbol: u32 = 0;

export function tableOfGroup(group: u32): usize {
  return TABLES + TABLE_SIZE * load<u8>(group, SELECTORS);
}

/** Gives up within 40 bytes of the position `end`, which is less than the input's margin. Leaves RECENT ready. */
export function readHeader(end: usize): bool {
  randomised = readBits(1) === 1;
  origin = readBits(24);
  const usedCount = readUsedBytes();
  endSymbol = usedCount + 1;
  const tableCount = readBits(3);
  groupCount = readBits(GROUP_COUNT_BITS);
  let isSound: bool = usedCount > 0 && tableCount >= FEWEST_TABLES && tableCount <= MOST_TABLES;
  isSound = isSound && readSelectors(tableCount, end);
  for (let table: u32 = 0; isSound && table < tableCount; table++)
    isSound = readTable(TABLES + TABLE_SIZE * table, end);
  memory.copy(RECENT, USED_BYTES, usedCount);
  return isSound || refuse("a block's header is impossible");
}

function readUsedBytes(): u32 {
  const rows = readBits(16);
  let count: u32 = 0;
  for (let row: u32 = 0; row < 16; row++) {
    const columns = (rows << row) & 0x8000 ? readBits(16) : 0;
    for (let column: u32 = 0; column < 16; column++) {
      if ((columns << column) & 0x8000) store<u8>(count++, 16 * row + column, USED_BYTES);
    }
  }
  return count;
}

function readSelectors(tableCount: u32, end: usize): bool {
  for (let table: u32 = 0; table < tableCount; table++) store<u8>(table, table, RECENT);
  for (let group: u32 = 0; group < groupCount; group++) {
    let rank: u32 = 0;
    while (rank < tableCount && readBits(1) === 1) rank++;
    if (rank === tableCount || position > end) return false;
    store<u8>(group, promote(rank), SELECTORS);
  }
  return true;
}

/** Each length is reached from the one before it in steps of one. */
function readTable(table: usize, end: usize): bool {
  let length = readBits(5);
  for (let symbol: u32 = 0; symbol <= endSymbol; ) {
    if (length < 1 || length > LONGEST_CODE || position > end) return false;
    if (readBits(1) === 0) store<u8>(symbol++, length, LENGTHS);
    else length += readBits(1) === 0 ? 1 : -1;
  }
  return buildTable(table, LENGTHS, endSymbol + 1);
}
