import { codeLengths } from "../../../machinery/huffman/index.ts";
import { FEWEST_TABLES, GROUP_SIZE, MOST_TABLES } from "../format.ts";

// The format allows 20, but with 17 a group's cost fits in ten bits, and three costs can be added as one number.
const LONGEST_CODE = 17;
const COST_BITS = 10;
const COST_MASK = (1 << COST_BITS) - 1;
const COSTS_PER_WORD = 3;

const ROUNDS = 4;

export interface TableChoice {
  /** The code lengths of each table. */
  tables: Uint8Array[];
  /** The table of each group of symbols. */
  selectors: Uint8Array;
}

/** Clusters the groups: by turns, each table is fitted to its groups, and each group moves to its cheapest table. */
export function chooseTables(symbols: Uint16Array, alphabetSize: number): TableChoice {
  // A table costs some tens of bytes, which a short block does not earn back.
  const tableCount = Math.min(FEWEST_TABLES + Math.floor(Math.sqrt(symbols.length / 1500)), MOST_TABLES);
  const selectors = splitByRoughCost(symbols, tableCount);
  const frequencies = Array.from({ length: tableCount }, () => new Int32Array(alphabetSize));
  for (const [group, table] of selectors.entries()) countGroup(symbols, group, frequencies[table], 1);
  for (let round = 0; ; round++) {
    const tables = frequencies.map(fitTable);
    if (round === ROUNDS) return { tables, selectors };
    moveGroups(symbols, tables, selectors, frequencies);
  }
}

/** The first guess: equal shares of the groups, from those with the lowest symbols to those with the highest. */
function splitByRoughCost(symbols: Uint16Array, tableCount: number): Uint8Array {
  const costs = new Int32Array(Math.ceil(symbols.length / GROUP_SIZE));
  for (let group = 0; group < costs.length; group++) {
    const end = Math.min((group + 1) * GROUP_SIZE, symbols.length);
    let cost = 0;
    for (let at = group * GROUP_SIZE; at < end; at++) cost += 32 - Math.clz32(symbols[at]);
    costs[group] = cost;
  }
  const ascending = costs.toSorted();
  const ceilings = Array.from(
    { length: tableCount },
    (_, table) => ascending[Math.ceil((costs.length * (table + 1)) / tableCount) - 1],
  );
  return new Uint8Array(costs.map((cost) => ceilings.findIndex((ceiling) => cost <= ceiling)));
}

function countGroup(symbols: Uint16Array, group: number, frequencies: Int32Array, step: number): void {
  const end = Math.min((group + 1) * GROUP_SIZE, symbols.length);
  for (let at = group * GROUP_SIZE; at < end; at++) frequencies[symbols[at]] += step;
}

/** The format gives every symbol a code, used or not. */
function fitTable(frequencies: Int32Array): Uint8Array {
  const weights = frequencies.map((frequency) => Math.max(frequency, 1));
  return codeLengths(weights, LONGEST_CODE);
}

function moveGroups(
  symbols: Uint16Array,
  tables: Uint8Array[],
  selectors: Uint8Array,
  frequencies: Int32Array[],
): void {
  const lowLengths = packLengths(tables.slice(0, COSTS_PER_WORD), tables[0].length);
  const highLengths = packLengths(tables.slice(COSTS_PER_WORD), tables[0].length);
  for (let group = 0; group < selectors.length; group++) {
    const end = Math.min((group + 1) * GROUP_SIZE, symbols.length);
    let lowCosts = 0;
    let highCosts = 0;
    for (let at = group * GROUP_SIZE; at < end; at++) {
      lowCosts += lowLengths[symbols[at]];
      highCosts += highLengths[symbols[at]];
    }
    const cheapest = cheapestTable(lowCosts, highCosts, tables.length);
    if (cheapest === selectors[group]) continue;
    countGroup(symbols, group, frequencies[selectors[group]], -1);
    countGroup(symbols, group, frequencies[cheapest], 1);
    selectors[group] = cheapest;
  }
}

function packLengths(tables: Uint8Array[], alphabetSize: number): Int32Array {
  const packed = new Int32Array(alphabetSize);
  for (const [slot, lengths] of tables.entries()) {
    for (let symbol = 0; symbol < alphabetSize; symbol++) packed[symbol] |= lengths[symbol] << (slot * COST_BITS);
  }
  return packed;
}

function cheapestTable(lowCosts: number, highCosts: number, tableCount: number): number {
  let cheapest = 0;
  for (let table = 0, lowest = COST_MASK; table < tableCount; table++) {
    const costs = table < COSTS_PER_WORD ? lowCosts : highCosts;
    const cost = (costs >> ((table % COSTS_PER_WORD) * COST_BITS)) & COST_MASK;
    if (cost < lowest) {
      cheapest = table;
      lowest = cost;
    }
  }
  return cheapest;
}
