// Huffman code lengths that keep to a limit.
import { addToWord, setWord, wordAt } from "./numbers";

const MOST_SYMBOLS: u32 = 288;
const LONGEST_CODE: u32 = 15;
const SYMBOL_BITS: u32 = 9;
/** The symbols in use, each below its count so that they sort by it. A block has far fewer than 2^23 symbols. */
const LEAVES = memory.data(4 * (MOST_SYMBOLS + 4), 16);
const SORTED = memory.data(4 * (MOST_SYMBOLS + 1), 16);
/** For each inner node of the tree, in the order of their making: its weight, then its parent, then its depth. */
const NODES = memory.data(4 * MOST_SYMBOLS, 16);
/** For each length: how many codes have it. */
const BY_LENGTH = memory.data(4 * (LONGEST_CODE + 1), 16);
const HEAVIEST: u32 = 0x7fffffff;

/** Puts the length of each symbol's code into `code`. That and `counts` have a word for each symbol. */
export function chooseLengths(code: usize, counts: usize, symbols: u32, longest: u32): void {
  const leaves = gatherLeaves(counts, symbols);
  sortLeaves(leaves);
  buildTree(leaves);
  countLengths(leaves, longest);
  memory.fill(code, 0, symbols << 2);
  let leaf: u32 = 0;
  for (let length = longest; length > 0; length--) {
    for (const end = leaf + wordAt(BY_LENGTH, length); leaf < end; leaf++) {
      setWord(code, wordAt(SORTED, leaf) & ((1 << SYMBOL_BITS) - 1), length);
    }
  }
}

function gatherLeaves(counts: usize, symbols: u32): u32 {
  let leaves: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    setWord(LEAVES, leaves, (wordAt(counts, symbol) << SYMBOL_BITS) | symbol);
    leaves += u32(wordAt(counts, symbol) !== 0);
  }
  // Some decoders refuse a code that is not complete, which takes two symbols.
  for (let symbol: u32 = 0; leaves < 2; symbol++) {
    if (wordAt(counts, symbol) === 0) setWord(LEAVES, leaves++, symbol);
  }
  return leaves;
}

/** A leaf's place is the number of smaller ones. For so few, counting by vectors beats a sort that branches. */
function sortLeaves(leaves: u32): void {
  const end = LEAVES + (leaves << 2);
  if (ASC_FEATURE_SIMD) v128.store(end, i32x4.splat(HEAVIEST));
  for (let leaf = LEAVES; leaf < end; leaf += 4) setWord(SORTED, countSmaller(load<u32>(leaf), end), load<u32>(leaf));
}

/** @inline */
function countSmaller(leaf: u32, end: usize): u32 {
  if (ASC_FEATURE_SIMD) {
    const key = i32x4.splat(leaf);
    let smaller = i32x4.splat(0);
    for (let at = LEAVES; at < end; at += 16) smaller = i32x4.sub(smaller, i32x4.gt_s(key, v128.load(at)));
    const pairs = i32x4.add(smaller, i32x4.shuffle(smaller, smaller, 2, 3, 0, 1));
    return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
  }
  let count: u32 = 0;
  for (let at = LEAVES; at < end; at += 4) count += u32(load<u32>(at) < leaf);
  return count;
}

/** Nodes are made in the order of their weights, so the lightest of all is the next leaf or the next node. */
function buildTree(leaves: u32): void {
  setWord(SORTED, leaves, HEAVIEST);
  let leaf: u32 = 0;
  let node: u32 = 0;
  for (let parent: u32 = 0; parent < leaves - 1; parent++) {
    let weight: u32 = 0;
    for (let child = 0; child < 2; child++) {
      const leafWeight = wordAt(SORTED, leaf) >> SYMBOL_BITS;
      if (node < parent && wordAt(NODES, node) < leafWeight) {
        weight += wordAt(NODES, node);
        setWord(NODES, node++, parent);
      } else {
        weight += leafWeight;
        leaf++;
      }
    }
    setWord(NODES, parent, weight);
  }
}

/** Counts the leaves at each depth, going down from the root: each node turns one leaf into two that lie deeper. */
function countLengths(leaves: u32, longest: u32): void {
  memory.fill(BY_LENGTH, 0, 4 * (LONGEST_CODE + 1));
  const root = leaves - 2;
  let tooDeep: u32 = 0;
  setWord(NODES, root, 0);
  setWord(BY_LENGTH, 1, 2);
  for (let node = i32(root) - 1; node >= 0; node--) {
    const depth = wordAt(NODES, wordAt(NODES, node)) + 1;
    setWord(NODES, node, depth);
    if (depth < longest) splitLeaf(depth);
    else tooDeep++;
  }
  // Room for each leaf that is left over is made where it costs least. Splitting keeps the code complete.
  for (; tooDeep > 0; tooDeep--) {
    let depth = longest - 1;
    while (wordAt(BY_LENGTH, depth) === 0) depth--;
    splitLeaf(depth);
  }
}

/** @inline */
function splitLeaf(depth: u32): void {
  addToWord(BY_LENGTH, depth, -1);
  addToWord(BY_LENGTH, depth + 1, 2);
}
