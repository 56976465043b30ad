// GNU tar's --transform, which is sed's "s" command, and bsdtar's -s.
import { usageError } from "../../../command-line/arguments.ts";
import { compileRegex } from "./posix-regex.ts";

/** What a text is: an entry's name ("r"), or the target of a symbolic ("s") or a hard link ("h"). */
export type Scope = "r" | "s" | "h";

export type Rename = (text: string, scope: Scope) => string;

interface Substitution {
  pattern: RegExp;
  replace(match: RegExpMatchArray): string;
  scopes: string;
  /** The numbers of the first and the last match to replace. */
  first: number;
  last: number;
}

const EVERY_SCOPE = "rsh";
const CONTROLS: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** Each expression works on what the one before gave. */
export function parseTransforms(values: readonly string[]): Rename {
  const substitutions: Substitution[] = [];
  let usualScopes = EVERY_SCOPE;
  for (const value of values) {
    explaining("--transform", value, () => {
      for (let rest = value; rest; ) {
        const [setting, letters] = /^flags=([rRsShH]*)(?:;|$)/.exec(rest) ?? [];
        if (setting) usualScopes = withScopes("", letters);
        else if (!rest.startsWith("s")) throw new SyntaxError("it must look like s/old/new/");
        const length = setting?.length ?? addTransform(rest.slice(1), usualScopes, substitutions) + 1;
        rest = rest.slice(length);
      }
    });
  }
  return (text, scope) =>
    substitutions.reduce((now, one) => (one.scopes.includes(scope) ? substitute(one, now).join("") : now), text);
}

/** Reads one expression from after its "s", and returns its length. */
function addTransform(text: string, usualScopes: string, substitutions: Substitution[]): number {
  const [old, replacement, rest] = splitAtDelimiters(text);
  const [flags] = rest.split(";");
  checkFlags(flags, /[^gix\drRsShH]/);
  const pattern = compileRegex(old, { extended: flags.includes("x"), ignoreCase: flags.includes("i") });
  const first = Number(/\d+/.exec(flags)?.[0]) || 1;
  substitutions.push({
    pattern,
    replace: parseReplacement(replacement, pattern, "&"),
    scopes: withScopes(usualScopes, flags),
    first,
    last: flags.includes("g") ? Infinity : first,
  });
  return text.length - rest.length + flags.length + 1;
}

/** As in bsdtar, each expression sees only what follows the last match. `show` hears of the changes flagged "p". */
export function parseBsdSubstitutions(values: readonly string[], show: (from: string, to: string) => void): Rename {
  const substitutions = values.map((value) =>
    explaining("-s", value, () => {
      const [old, replacement, flags] = splitAtDelimiters(value);
      checkFlags(flags, /[^gGpPrRsShH]/);
      const pattern = compileRegex(old);
      const replace = parseReplacement(replacement, pattern, "~");
      const last = /g/i.test(flags) ? Infinity : 1;
      return { pattern, replace, scopes: withScopes(EVERY_SCOPE, flags), first: 1, last, isShown: /p/i.test(flags) };
    }),
  );
  return (text, scope) => {
    let [done, rest, isShown] = ["", text, false];
    for (const substitution of substitutions) {
      if (!substitution.scopes.includes(scope)) continue;
      const [replaced, after] = substitute(substitution, rest);
      isShown ||= substitution.isShown && replaced + after !== rest;
      [done, rest] = [done + replaced, after];
    }
    if (isShown) show(text, done + rest);
    return done + rest;
  };
}

/** The new text up to the end of the last match that was replaced, and the rest. */
function substitute({ pattern, replace, first, last }: Substitution, text: string): [string, string] {
  let [done, end, count, previousEnd] = ["", 0, 0, -1];
  for (const match of text.matchAll(pattern)) {
    // Unlike JavaScript, sed finds no empty match right behind another match.
    if (match[0] === "" && match.index === previousEnd) continue;
    previousEnd = match.index + match[0].length;
    if (++count < first) continue;
    [done, end] = [done + text.slice(end, match.index) + replace(match), previousEnd];
    if (count === last) break;
  }
  return [done, text.slice(end)];
}

function splitAtDelimiters(text: string): [old: string, replacement: string, rest: string] {
  const [delimiter, ...characters] = text;
  const parts = [""];
  for (let i = 0; i < characters.length; i++) {
    if (characters[i] === delimiter) {
      if (parts.length === 2) return [parts[0], parts[1], characters.slice(i + 1).join("")];
      parts.push("");
    } else parts[parts.length - 1] += characters[i] === "\\" ? `\\${characters[++i] ?? ""}` : characters[i];
  }
  throw new SyntaxError(`it needs three delimiters, as in /old/new/`);
}

/** `whole` stands for all that matched. \L and \U set the case until \E, and \l and \u that of one letter. */
function parseReplacement(text: string, pattern: RegExp, whole: string): Substitution["replace"] {
  const tokens = text.match(/\\.|./gsu) ?? [];
  const groups = (new RegExp(`${pattern.source}|`, "u").exec("")?.length ?? 1) - 1;
  const missing = tokens.find((token) => /^\\\d/.test(token) && Number(token[1]) > groups);
  if (missing) throw new SyntaxError(`there is no group for ${missing}`);
  const inCase = (letter: string, piece: string): string =>
    /u/i.test(letter) ? piece.toUpperCase() : /l/i.test(letter) ? piece.toLowerCase() : piece;
  return (match) => {
    let [result, lasting, once] = ["", "", ""];
    for (const token of tokens) {
      const escaped = token.startsWith("\\") ? token.slice(1) : undefined;
      if (escaped && "LUE".includes(escaped)) lasting = escaped;
      else if (escaped && "lu".includes(escaped)) once = escaped;
      else {
        const group = token === whole ? 0 : /^\d$/.test(escaped ?? "") ? Number(escaped) : undefined;
        const piece = group !== undefined ? (match[group] ?? "") : escaped ? (CONTROLS[escaped] ?? escaped) : token;
        result += inCase(lasting, piece).replace(/^./su, (initial) => inCase(once, initial));
        if (piece) once = "";
      }
    }
    return result;
  };
}

/** A small letter adds its scope, and a capital removes it. */
function withScopes(scopes: string, flags: string): string {
  const last = (scope: string): string | undefined => [...flags].findLast((flag) => flag.toLowerCase() === scope);
  return [...EVERY_SCOPE].filter((scope) => (last(scope) ? last(scope) === scope : scopes.includes(scope))).join("");
}

function checkFlags(flags: string, unknown: RegExp): void {
  const [flag] = unknown.exec(flags) ?? [];
  if (flag) throw new SyntaxError(`"${flag}" is not one of its flags`);
}

function explaining<Result>(flag: string, value: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    throw error instanceof SyntaxError ? usageError(`${flag} cannot be "${value}": ${error.message}`) : error;
  }
}
