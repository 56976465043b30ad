// Each flag that leaves entries out or changes them is a step, and the steps together are the library's `map`.
import type { Entry, SelectOptions } from "@raft-archive/core";

/** Undefined leaves the entry out. */
export type Step = (entry: Entry) => Entry | undefined;

/** The steps in turn, or undefined if there is nothing to do. */
export function chain(...steps: (Step | false | undefined)[]): Step | undefined {
  const present = steps.filter((step) => typeof step === "function");
  if (present.length === 0) return undefined;
  return (entry) => present.reduce<Entry | undefined>((now, step) => now && step(now), entry);
}

export function mapOf(step: Step | undefined): SelectOptions["map"] {
  return step && ((entry) => step(entry) ?? false);
}
