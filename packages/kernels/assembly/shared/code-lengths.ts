// Huffman code lengths that keep to a limit.
import { addToWord, getWord, setWord } from "./numbers";

const SYMBOL_BITS: u32 = 9;
const MOST_SYMBOLS: i32 = 1 << SYMBOL_BITS;
const LONGEST_LIMIT: i32 = 15;

/** The symbols that occur, each below its count, rarest first. */
const SORTED: usize = memory.data(4 * MOST_SYMBOLS, 4);
/** The tree's inner nodes, in the order they are made. A word is first the weight, then the parent, then the depth. */
const NODES: usize = memory.data(4 * MOST_SYMBOLS, 4);
const CODES_OF_LENGTH: usize = memory.data(4 * (LONGEST_LIMIT + 1), 4);

/** Writes a byte at `lengths` for each word of `counts`. Two symbols must occur, and none 2 ** 23 times. */
export function findCodeLengths(lengths: usize, counts: usize, symbolCount: u32, limit: u32): void {
  const leafCount = sortSymbols(counts, symbolCount);
  buildTree(leafCount);
  countLengths(leafCount, limit);
  memory.fill(lengths, 0, symbolCount);
  for (let length = limit, leaf: u32 = 0; length > 0; length--) {
    for (let left = getWord(CODES_OF_LENGTH, length); left > 0; left--) {
      store<u8>(lengths + (getWord(SORTED, leaf++) & (MOST_SYMBOLS - 1)), length);
    }
  }
}

function sortSymbols(counts: usize, symbolCount: u32): u32 {
  let leafCount: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    if (getWord(counts, symbol) > 0) setWord(SORTED, leafCount++, (getWord(counts, symbol) << SYMBOL_BITS) | symbol);
  }
  // Shell's sort, with the gaps 40, 13, 4 and 1.
  for (let gap: u32 = 40; gap > 0; gap /= 3) {
    for (let i = gap; i < leafCount; i++) {
      const key = getWord(SORTED, i);
      let place = i;
      for (; place >= gap && getWord(SORTED, place - gap) > key; place -= gap) {
        setWord(SORTED, place, getWord(SORTED, place - gap));
      }
      setWord(SORTED, place, key);
    }
  }
  return leafCount;
}

/** Inner nodes are made in the order of their weights, so the lightest item is at the front of one of two queues. */
function buildTree(leafCount: u32): void {
  let leaf: u32 = 0;
  let node: u32 = 0;
  for (let made: u32 = 0; made < leafCount - 1; made++) {
    let weight: u32 = 0;
    for (let child = 0; child < 2; child++) {
      if (leaf < leafCount && (node === made || getWord(SORTED, leaf) >> SYMBOL_BITS <= getWord(NODES, node))) {
        weight += getWord(SORTED, leaf++) >> SYMBOL_BITS;
      } else {
        weight += getWord(NODES, node);
        setWord(NODES, node++, made);
      }
    }
    setWord(NODES, made, weight);
  }
}

/** From the root down, each inner node splits a code into two longer ones: at the limit, the longest that can be. */
function countLengths(leafCount: u32, limit: u32): void {
  memory.fill(CODES_OF_LENGTH, 0, 4 * (LONGEST_LIMIT + 1));
  setWord(CODES_OF_LENGTH, 1, 2);
  setWord(NODES, leafCount - 2, 0);
  for (let node = i32(leafCount) - 3; node >= 0; node--) {
    const depth = getWord(NODES, getWord(NODES, node)) + 1;
    setWord(NODES, node, depth);
    let length = min(depth, limit - 1);
    while (getWord(CODES_OF_LENGTH, length) === 0) length--;
    addToWord(CODES_OF_LENGTH, length, -1);
    addToWord(CODES_OF_LENGTH, length + 1, 2);
  }
}
