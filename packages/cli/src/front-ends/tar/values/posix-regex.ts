// POSIX regular expressions, with GNU's escapes, in JavaScript's spelling.

const CLASSES: Readonly<Record<string, string>> = {
  alnum: "\\p{L}0-9",
  alpha: "\\p{L}",
  blank: " \\t",
  cntrl: "\\p{Cc}",
  digit: "0-9",
  graph: "!-~\\u{a1}-\\u{10ffff}",
  lower: "\\p{Ll}",
  print: " -~\\u{a0}-\\u{10ffff}",
  punct: "!-\\/:-@\\[-`\\{-~",
  space: "\\s",
  upper: "\\p{Lu}",
  xdigit: "0-9A-Fa-f",
};

const ESCAPES: Readonly<Record<string, string>> = {
  "<": "\\b(?=\\w)",
  ">": "\\b(?<=\\w)",
  "`": "^",
  "'": "$",
  ...Object.fromEntries([..."wWsSbB123456789"].map((letter) => [letter, `(?:\\${letter})`])),
};

export const TOKEN: RegExp = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|./gsu;
// Operators that a basic expression writes with a backslash, and an extended one without.
const SWAPPED = "(){}|+?";

export const literal = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** Throws a SyntaxError that names the fault. Of alternatives that match at one place, the first wins, not the longest. */
export function compileRegex(
  source: string,
  { extended, ignoreCase }: { extended?: boolean; ignoreCase?: boolean } = {},
): RegExp {
  const tokens: string[] = source.match(TOKEN) ?? [];
  const operator = (symbol: string): string => (extended ? symbol : `\\${symbol}`);
  let text = "";
  let isAtStart = true;
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    const character = token.replace(/^\\/, "");
    let piece = literal(character);
    if (token === "[") throw new SyntaxError('a "[" is not closed');
    if (token === "\\") throw new SyntaxError("it ends in a backslash");
    if (token.startsWith("[")) piece = bracket(token);
    else if (token === operator("{")) {
      const end = tokens.indexOf(operator("}"), i);
      if (end < 0) throw new SyntaxError('a "{" is not closed');
      const bounds = tokens.slice(i + 1, end).join("");
      piece = `{${bounds.replace(/^,/, "0,")}}`;
      i = end;
    } else if (SWAPPED.includes(character))
      piece = token === operator(character) && character !== "}" ? character : piece;
    else if (token === "." || (token === "*" && !isAtStart)) piece = token;
    else if (token === "^" && (extended || (isAtStart && !text.endsWith("^")))) piece = token;
    else if (token === "$" && (extended || [undefined, "\\)", "\\|"].includes(tokens[i + 1]))) piece = token;
    else if (token !== character) piece = ESCAPES[character] ?? piece;
    text += piece;
    isAtStart = piece === "(" || piece === "|" || piece === "^";
  }
  try {
    return new RegExp(text, ignoreCase ? "gisu" : "gsu");
  } catch (error) {
    // The message quotes the translation, which the user never wrote.
    throw new SyntaxError((error as Error).message.replace(/^.*: /s, "").toLowerCase());
  }
}

export function bracket(token: string): string {
  const [, negated, members] = /^\[(\^?)(.*)\]$/s.exec(token) ?? [];
  if (!members) throw new SyntaxError('a "[" is not closed');
  const translated = members.replace(/\[:(\w+):\]|(.)(?:-(.))?/gsu, (_, name?: string, low = "", high?: string) => {
    if (name === undefined) return high === undefined ? literal(low) : `${literal(low)}-${literal(high)}`;
    if (!Object.hasOwn(CLASSES, name)) throw new SyntaxError(`there is no class [:${name}:]`);
    return CLASSES[name];
  });
  return `[${negated}${translated}]`;
}
