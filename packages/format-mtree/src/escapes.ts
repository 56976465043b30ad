import { encodeLatin1, escapeInOctal } from "@raft-archive/kit";

// The forms of BSD's vis(3): octal, meta, control, and a letter or the character itself.
const ESCAPE = /\\(?:([0-3][0-7]{2}|[0-7]{1,2})|M-(.)|(M?)\^(.)|(.))/gs;
const LETTERS: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  v: "\v",
};
const SPECIAL = /[^!-~]|[\\#=*?[]/g;
const META = 0x80;
const CONTROL = 0x40;

/** The bytes that a word stands for. `word` has one character per byte. */
export function unescapeWord(word: string): Uint8Array {
  const plain = word.replace(ESCAPE, (whole, octal, meta, metaControl, control, other) => {
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
    if (meta) return String.fromCharCode(meta.charCodeAt(0) | META);
    if (control) return String.fromCharCode((control.charCodeAt(0) ^ CONTROL) | (metaControl ? META : 0));
    return LETTERS[other] ?? (/\w/.test(other) ? whole : other);
  });
  return encodeLatin1(plain);
}

/** Plain ASCII with no space, and none of the characters that mtree(8) takes for a comment or a pattern. */
export function escapeWord(text: string): string {
  return escapeInOctal(text, SPECIAL);
}
