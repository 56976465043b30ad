type Token = "*" | ((character: string) => boolean);

const TOKEN = /\\(.)|\[([!^]?)(\]?[^\]]*)\]|./gsu;

/**
 * Compiles a shell pattern as tar reads it: `*`, `?`, `[a-z]` and `\`, where `*` also crosses "/".
 * The result tells whether the pattern names a path or one of the directories above it.
 */
export function compileGlob(pattern: string): (path: string) => boolean {
  const tokens = [...pattern.matchAll(TOKEN)].map(([text, escaped, negated, members]): Token => {
    if (text === "*") return "*";
    if (text === "?") return () => true;
    if (members) return (character) => inClass([...members], character) !== Boolean(negated);
    return (character) => character === (escaped ?? text);
  });
  return (path) => matches(tokens, [...path]);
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
  let [t, p, star, resume] = [0, 0, -1, 0];
  for (;;) {
    const token = tokens[t];
    if (token === undefined && (p === path.length || path[p] === "/")) return true;
    if (token === "*") [star, resume] = [++t, p];
    else if (token !== undefined && p < path.length && token(path[p])) [t, p] = [t + 1, p + 1];
    else if (star >= 0 && resume < path.length) [t, p] = [star, ++resume];
    else return false;
  }
}
