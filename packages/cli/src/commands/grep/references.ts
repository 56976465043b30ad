// No automaton can follow a back-reference, so a RegExp decides on the lines that remain, against the clock.
import vm from "node:vm";
import { ArchiveError, decodeText } from "@raft-archive/core";
import { errorCode } from "@raft-archive/disk/internal";
import type { Expression } from "./syntax.ts";

const MOST_SECONDS = 5;

function sourceOf(expression: Expression): string {
  switch (expression.kind) {
    case "character":
    case "place":
      return expression.source;
    case "sequence":
    case "choice":
      return `(?:${expression.parts.map(sourceOf).join(expression.kind === "choice" ? "|" : "")})`;
    case "group":
      return `(${sourceOf(expression.part)})`;
    case "reference":
      return `(?:\\${expression.group})`;
    case "repeat":
      return `(?:${sourceOf(expression.part)}){${expression.least},${expression.most === Infinity ? "" : expression.most}}`;
  }
}

/** Tells whether a line matches any of `expressions`. */
export function exactTestOf(expressions: readonly Expression[], ignoresCase: boolean): (line: Uint8Array) => boolean {
  const searches = expressions.map((expression) => new RegExp(sourceOf(expression), ignoresCase ? "iu" : "u"));
  return (line) => {
    const text = decodeText(line);
    return searches.some((search) => search.test(text));
  };
}

/** Returns a function that runs some work, and ends it with an error if it takes too long. */
export function timeLimit(): (work: () => void) => void {
  const context = vm.createContext({});
  const script = new vm.Script("work()");
  return (work) => {
    context.work = work;
    try {
      script.runInContext(context, { timeout: MOST_SECONDS * 1000 });
    } catch (error) {
      if (errorCode(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT" && !(error instanceof RangeError)) throw error;
      throw new ArchiveError("usage", `the pattern's back-references need over ${MOST_SECONDS} s for a few lines`, {
        hint: "Repeat less within the groups, or do without \\1.",
      });
    }
  };
}
