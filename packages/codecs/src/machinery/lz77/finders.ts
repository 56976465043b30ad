import { ChainFinder } from "./chain-finder.ts";
import { DoubleFinder } from "./double-finder.ts";
import type { Effort, MatchFinder, MatchRules } from "./matches.ts";
import { SingleFinder } from "./single-finder.ts";

const FINDERS = { single: SingleFinder, double: DoubleFinder, chain: ChainFinder };

export function createFinder(data: Uint8Array, rules: MatchRules, effort: Effort): MatchFinder {
  return new FINDERS[effort.strategy](data, rules, effort);
}
