// Most patterns hold some plain text, which the platform finds several times as fast as the automaton walks.
import { encodeText } from "@raft-archive/core";
import type { Expression } from "./syntax.ts";

/** For some lines, a function that tells where the next clue is from a position on, or -1. */
export type ClueFinder = (lines: Buffer) => (from: number) => number;

const LONGEST_CLUE = 64;
const MOST_CLUES = 32;
/** From this length on, Node's search leaps. */
const SKIPPING_LENGTH = 8;
const COMMONEST_LAST = "gfhm.,pudlcsaoinrte ";

const worthOf = (clues: readonly string[]): number =>
  clues.length > MOST_CLUES ? 0 : Math.min(...clues.map(({ length }) => length));

/** Texts of which every match holds at least one. */
function cluesOf(expression: Expression, isUsable: (text: string) => boolean): string[] {
  if (expression.kind === "choice") return expression.parts.flatMap((part) => cluesOf(part, isUsable));
  if (expression.kind === "group" || (expression.kind === "repeat" && expression.least > 0)) {
    return cluesOf(expression.part, isUsable);
  }
  let best = [""];
  let run = "";
  for (const part of expression.kind === "sequence" ? expression.parts : []) {
    run = part.kind === "character" && part.text && isUsable(part.text) ? run + part.text : "";
    const clues = run ? [run] : cluesOf(part, isUsable);
    if (worthOf(clues) > worthOf(best) && worthOf(best) < LONGEST_CLUE) best = clues;
  }
  return best;
}

/** Node stops at each place where a short clue's first byte stands, so the search starts from a rarer one. */
function finderOf(clue: Buffer): ClueFinder {
  const ranks = [...clue.subarray(0, -1)].map((byte) => COMMONEST_LAST.indexOf(String.fromCharCode(byte)));
  const skipped = clue.length < SKIPPING_LENGTH ? Math.max(ranks.indexOf(Math.min(...ranks)), 0) : 0;
  const [head, tail] = [[...clue.subarray(0, skipped)], clue.subarray(skipped)];
  return (lines) => (from) => {
    let at = lines.indexOf(tail, from + skipped);
    while (at >= 0 && head.some((byte, i) => lines[at - skipped + i] !== byte)) at = lines.indexOf(tail, at + 1);
    return at;
  };
}

export function clueFinderOf(expression: Expression, ignoresCase: boolean): ClueFinder | undefined {
  const texts = cluesOf(expression, (text) => !ignoresCase || text < "\x80");
  if (worthOf(texts) === 0) return undefined;
  const clues = texts.map((text) => Buffer.from(encodeText(text)));
  if (clues.length === 1 && !ignoresCase) return finderOf(clues[0]);
  const source = clues.map((clue) => clue.toString("hex").replace(/../g, "\\x$&")).join("|");
  const search = new RegExp(source, ignoresCase ? "gi" : "g");
  return (lines) => {
    const text = lines.toString("latin1");
    return (from) => {
      search.lastIndex = from;
      return search.test(text) ? search.lastIndex - 1 : -1;
    };
  };
}
