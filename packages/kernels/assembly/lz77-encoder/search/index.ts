import { DATA, LATEST, LATEST_LONG } from "../layout";
import { searchChains, startChains } from "./chain";
import { rememberDouble, searchDouble } from "./double";
import { SHORTEST_MATCH } from "./matches";
import { rememberSingle, searchSingle } from "./single";

export enum Strategy {
  Single = 0,
  Double = 1,
  Chain = 2,
}

// No match starts or ends this near the end of the data. That is what lz4 demands of a block, and it keeps whatever
// lies behind the data out of every hash, so the output depends on nothing else.
const START_MARGIN: usize = 16;
const END_MARGIN: usize = 5;

let strategy: Strategy = Strategy.Single;
let dataEnd: usize = 0;

/** Forgets all earlier data. Memory from `free` on may be taken; this returns where it is free afterwards. */
export function startSearch(chosen: Strategy, hashBits: u32, depth: u32, dataSize: usize, free: usize): usize {
  strategy = chosen;
  dataEnd = DATA + dataSize;
  memory.fill(LATEST, 0, 4 << hashBits);
  if (strategy === Strategy.Double) memory.fill(LATEST_LONG, 0, 8 << hashBits);
  return strategy === Strategy.Chain ? startChains(free, dataSize, depth) : free;
}

/** Lets matches refer to the first `size` bytes, which are not searched themselves. Chains catch up by themselves. */
export function prime(size: usize): void {
  const end = min(DATA + size, dataEnd - START_MARGIN);
  if (strategy === Strategy.Single) rememberSingle(DATA, end);
  else if (strategy === Strategy.Double) rememberDouble(DATA, end);
}

/** Notes the matches that lie between `from` and `to`, at most a zstd block apart. Returns where the notes end. */
export function findMatches(from: usize, to: usize): usize {
  // The first byte has nothing before it, not even at the offset 1 that every search starts with.
  const first = max(from, DATA + 1);
  const end = min(to, dataEnd - END_MARGIN);
  const lastStart = min(to - SHORTEST_MATCH, dataEnd - START_MARGIN);
  if (strategy === Strategy.Single) return searchSingle(first, lastStart, end);
  return strategy === Strategy.Double ? searchDouble(first, lastStart, end) : searchChains(first, lastStart, end);
}
