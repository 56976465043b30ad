// grep's three kinds of pattern, with GNU's escapes, as a tree.
import { bracket, literal, TOKEN } from "../../front-ends/tar/values/posix-regex.ts";

/** What lies on one side of a place in a line. */
export type Side = "edge" | "word" | "other";

export type Expression =
  /** `source` is a RegExp's for one character. `text` is that character, if only one will do. */
  | { kind: "character"; source: string; text?: string }
  | { kind: "place"; source: string; holds(before: Side, after: Side): boolean }
  | { kind: "sequence" | "choice"; parts: Expression[] }
  | { kind: "repeat"; part: Expression; least: number; most: number }
  | { kind: "group"; part: Expression }
  | { kind: "reference"; group: number };

export type Dialect = "basic" | "extended" | "fixed";

export const WORD = "[\\p{Alphabetic}\\p{Nd}_]";

const MOST_REPEATS = 32767;
const MOST_NESTING = 200;

const place = (source: string, holds: (before: Side, after: Side) => boolean): Expression => ({
  kind: "place",
  source,
  holds,
});

export const LINE_START: Expression = place("^", (before) => before === "edge");
export const LINE_END: Expression = place("$", (_, after) => after === "edge");
export const NO_WORD_BEFORE: Expression = place(`(?<!${WORD})`, (before) => before !== "word");
export const NO_WORD_AFTER: Expression = place(`(?!${WORD})`, (_, after) => after !== "word");

const WORD_START = `(?<!${WORD})(?=${WORD})`;
const WORD_END = `(?<=${WORD})(?!${WORD})`;

const ESCAPES: Readonly<Record<string, Expression>> = {
  "\\`": LINE_START,
  "\\'": LINE_END,
  "\\<": place(WORD_START, (before, after) => before !== "word" && after === "word"),
  "\\>": place(WORD_END, (before, after) => before === "word" && after !== "word"),
  "\\b": place(`(?:${WORD_START}|${WORD_END})`, (before, after) => (before === "word") !== (after === "word")),
  "\\B": place(`(?!${WORD_START}|${WORD_END})`, (before, after) => (before === "word") === (after === "word")),
  "\\w": { kind: "character", source: WORD },
  "\\W": { kind: "character", source: WORD.replace("[", "[^") },
  "\\s": { kind: "character", source: "\\s" },
  "\\S": { kind: "character", source: "\\S" },
};

const character = (text: string): Expression => ({ kind: "character", source: literal(text), text });

/** A backslash before a letter that gives it no meaning, as in other languages' "\d". */
export function strayEscapeIn(pattern: string): string | undefined {
  return pattern.match(TOKEN)?.find((token) => /^\\[a-z]$/i.test(token) && !ESCAPES[token]);
}

/** Throws a SyntaxError that names the fault. */
export function parse(pattern: string, dialect: Dialect): Expression {
  if (dialect === "fixed") return { kind: "sequence", parts: [...pattern].map(character) };
  return new Parser(pattern, dialect === "extended").choice(0);
}

class Parser {
  readonly #tokens: string[];
  readonly #isExtended: boolean;
  readonly #closedGroups = new Set<number>();
  #groups = 0;
  #at = 0;

  constructor(pattern: string, isExtended: boolean) {
    this.#tokens = pattern.match(TOKEN) ?? [];
    this.#isExtended = isExtended;
  }

  choice(depth: number): Expression {
    if (depth > MOST_NESTING) throw new SyntaxError("its groups are nested too deeply");
    const parts = [this.#sequence(depth)];
    while (this.#take("|")) parts.push(this.#sequence(depth));
    return parts.length > 1 ? { kind: "choice", parts } : parts[0];
  }

  /** A basic expression writes these operators with a backslash, and an extended one without. */
  #spell(operator: string): string {
    return this.#isExtended ? operator : `\\${operator}`;
  }

  #isNext(operator: string): boolean {
    return this.#tokens[this.#at] === this.#spell(operator);
  }

  #take(operator: string): boolean {
    const isNext = this.#isNext(operator);
    if (isNext) this.#at++;
    return isNext;
  }

  #isAtEnd(depth: number): boolean {
    return this.#at === this.#tokens.length || this.#isNext("|") || (depth > 0 && this.#isNext(")"));
  }

  #sequence(depth: number): Expression {
    const parts: Expression[] = [];
    while (!this.#isAtEnd(depth)) {
      // With nothing to repeat, a basic expression takes the operator as a character.
      const bounds = this.#isExtended || parts.some(({ kind }) => kind !== "place") ? this.#bounds() : undefined;
      if (!bounds) parts.push(this.#atom(depth, parts.length === 0));
      else parts.push({ kind: "repeat", part: parts.pop() ?? { kind: "sequence", parts: [] }, ...bounds });
    }
    return { kind: "sequence", parts };
  }

  #bounds(): { least: number; most: number } | undefined {
    if (this.#tokens[this.#at] === "*") {
      this.#at++;
      return { least: 0, most: Infinity };
    }
    if (this.#take("+")) return { least: 1, most: Infinity };
    if (this.#take("?")) return { least: 0, most: 1 };
    if (!this.#isNext("{")) return undefined;
    const end = this.#tokens.indexOf(this.#spell("}"), this.#at);
    const found = end > 0 && /^(?=.)(\d*)(?:,(\d*))?$/.exec(this.#tokens.slice(this.#at + 1, end).join(""));
    if (!found && this.#isExtended) return undefined;
    if (!found) throw new SyntaxError('a "\\{" is not followed by a count and "\\}"');
    const [, low, high = low] = found;
    const [least, most] = [Number(low), high === "" ? Infinity : Number(high)];
    if (least > most) throw new SyntaxError(`it asks for at least ${least} and at most ${most}`);
    if (Math.max(least, Number(high)) > MOST_REPEATS) throw new SyntaxError(`a count is over ${MOST_REPEATS}`);
    this.#at = end + 1;
    return { least, most };
  }

  #atom(depth: number, isFirst: boolean): Expression {
    if (this.#take("(")) {
      const group = ++this.#groups;
      const part = this.choice(depth + 1);
      if (!this.#take(")")) throw new SyntaxError('a "(" is not closed');
      this.#closedGroups.add(group);
      return { kind: "group", part };
    }
    if (!this.#isExtended && this.#isNext(")")) throw new SyntaxError('a ")" closes nothing');
    const token = this.#tokens[this.#at++];
    if (token === "\\") throw new SyntaxError("it ends in a backslash");
    if (/^\[:\w+:\]$/.test(token)) throw new SyntaxError(`a class is written [${token}]`);
    if (/^\[.*\[([=.]).+\1\]$/su.test(token)) throw new SyntaxError("[=a=] and [.a.] are not supported");
    if (token.startsWith("[")) return { kind: "character", source: bracket(token) };
    if (token === ".") return { kind: "character", source: "[^]" };
    if (token === "^" && (this.#isExtended || isFirst)) return LINE_START;
    if (token === "$" && (this.#isExtended || this.#isAtEnd(depth))) return LINE_END;
    if (!/^\\[1-9]$/.test(token)) return ESCAPES[token] ?? character(token.replace(/^\\/, ""));
    if (!this.#closedGroups.has(Number(token[1]))) throw new SyntaxError(`${token} refers to no group`);
    return { kind: "reference", group: Number(token[1]) };
  }
}
