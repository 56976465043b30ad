import { usageError } from "../../command-line/arguments.ts";
import { Automaton } from "./automaton.ts";
import { clueFinderOf } from "./clues.ts";
import { lineEnd, lineStart } from "./lines.ts";
import { type Dialect, type Expression, LINE_END, LINE_START, NO_WORD_AFTER, NO_WORD_BEFORE, parse } from "./syntax.ts";

// Where clues come this thick, it is quicker to walk a stretch than to look for each.
const NEAR = 128;
const STRETCH = 2048;

export interface Matcher {
  /** Calls `take` with the bounds of each of `lines` that matches, until it returns false. All end in a newline. */
  each(lines: Buffer, take: (start: number, end: number) => boolean): void;
  /** For a line that comes in pieces. There is none if the pattern needs a line whole. */
  automaton?: Automaton;
}

interface MatcherOptions {
  dialect: Dialect;
  ignoresCase: boolean;
  /** What a match must be the whole of. */
  whole?: "word" | "line";
}

function hasReference(expression: Expression): boolean {
  if ("parts" in expression) return expression.parts.some(hasReference);
  return "part" in expression ? hasReference(expression.part) : expression.kind === "reference";
}

function compile(patterns: readonly string[], { dialect, ignoresCase, whole }: MatcherOptions) {
  const [before, after] = whole === "line" ? [LINE_START, LINE_END] : [NO_WORD_BEFORE, NO_WORD_AFTER];
  try {
    const parts = patterns
      .flatMap((pattern) => pattern.split("\n"))
      .map((pattern) => parse(pattern, dialect))
      .map((part): Expression => (whole ? { kind: "sequence", parts: [before, part, after] } : part));
    const any: Expression = { kind: "choice", parts };
    return { parts, automaton: new Automaton(any, ignoresCase), findClues: clueFinderOf(any, ignoresCase) };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // A RegExp's own message quotes a translation, which the user never wrote.
    const reason = error.message.replace(/^Invalid regular expression: .*: (.*)/s, (_, end) => end.toLowerCase());
    throw usageError(`the pattern is wrong: ${reason}`, "-F takes it as plain text.");
  }
}

export async function matcherOf(patterns: readonly string[], options: MatcherOptions): Promise<Matcher> {
  const { parts, automaton, findClues } = compile(patterns, options);

  const each: Matcher["each"] = (lines, take) => {
    const nextClue = findClues?.(lines);
    automaton.reset();
    for (let from = 0, to = nextClue ? 0 : lines.length; from < lines.length; ) {
      if (nextClue && from >= to) {
        const clue = nextClue(from);
        if (clue < 0) return;
        to = lineEnd(lines, clue - from < NEAR ? Math.min(clue + STRETCH, lines.length - 1) : clue);
        from = lineStart(lines, clue);
      }
      const found = automaton.scan(lines, from, to);
      from = found < 0 ? to : lineEnd(lines, found);
      if (found >= 0 && !take(lineStart(lines, found), from)) return;
    }
  };
  if (!parts.some(hasReference)) return { each, automaton };

  const { exactTestOf, timeLimit } = await import("./references.ts");
  const [matches, inTime] = [exactTestOf(parts, options.ignoresCase), timeLimit()];
  return {
    each: (lines, take) =>
      inTime(() => each(lines, (start, end) => !matches(lines.subarray(start, end - 1)) || take(start, end))),
  };
}
