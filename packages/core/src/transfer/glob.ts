import { ArchiveError } from "../base/errors.ts";

/** "*" passes any characters, and "**" before a slash any whole directories, or none. */
type Token = "*" | "**/" | ((character: string) => boolean);

const TOKEN = /(?<![^/])\*\*\/|\\(.)|\[([!^]?)(\]?[^\]]*)\]|./gsu;
const INNERMOST_BRACES = /^((?:\\.|[^\\])*?)\{((?:\\.|[^\\{},])*,(?:\\.|[^\\{}])*)\}/s;
const MOST_ALTERNATIVES = 10_000;

/**
 * Compiles a shell pattern as tar reads it: `*`, `?`, `[a-z]` and `\`, where `*` also crosses "/".
 * The result tells whether the pattern names a path or one of the directories above it.
 */
export function compileGlob(pattern: string, { globstar }: { globstar?: boolean } = {}): (path: string) => boolean {
  const tokens = [...pattern.matchAll(TOKEN)].flatMap(([text, escaped, negated, members]): Token | Token[] => {
    if (text === "**/") return globstar ? text : ["*", (character) => character === "/"];
    if (text === "*") return text;
    if (text === "?") return () => true;
    if (members) return (character) => inClass([...members], character) !== Boolean(negated);
    return (character) => character === (escaped ?? text);
  });
  return (path) => matches(tokens, [...path]);
}

/** "*.{map,tmp}" gives "*.map" and "*.tmp". Braces without a comma are plain characters. */
export function expandBraces(pattern: string): Set<string> {
  const forms = new Set([pattern]);
  for (const form of forms) {
    const [whole, before, choices] = INNERMOST_BRACES.exec(form) ?? [];
    if (!whole) continue;
    forms.delete(form);
    for (const choice of choices.split(/(?<!\\),/)) forms.add(before + choice + form.slice(whole.length));
    if (forms.size > MOST_ALTERNATIVES) throw new ArchiveError("usage", `"${pattern}" has too many alternatives`);
  }
  return forms;
}

function inClass(members: string[], character: string): boolean {
  for (let i = 0; i < members.length; i++) {
    const low = members[i];
    if (members[i + 1] === "-" && i + 2 < members.length) i += 2;
    if (character >= low && character <= members[i]) return true;
  }
  return false;
}

/** Only the latest star is ever retried, so no pattern takes more than quadratic time. */
function matches(tokens: readonly Token[], path: readonly string[]): boolean {
  let [t, p, afterStar, resume] = [0, 0, 0, 0];
  for (;;) {
    const token = tokens[t];
    if (token === undefined && (p === path.length || path[p] === "/")) return true;
    if (typeof token === "string") [afterStar, resume] = [++t, p];
    else if (token !== undefined && p < path.length && token(path[p])) [t, p] = [t + 1, p + 1];
    else {
      resume = 1 + (tokens[afterStar - 1] === "**/" ? path.indexOf("/", resume) : resume);
      if (afterStar === 0 || resume === 0 || resume > path.length) return false;
      [t, p] = [afterStar, resume];
    }
  }
}
