import { usageError } from "../../../command-line/arguments.ts";

export type ChangeMode = (mode: number, isDirectory: boolean) => number;

const CLAUSE = /^([ugoa]*)((?:[-+=](?:[ugo]|[rwxXst]*))+)$/;
const BITS_OF_CLASS: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const BITS_OF_RIGHT: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };
const SHIFT_OF_CLASS: Readonly<Record<string, number>> = { u: 6, g: 3, o: 0 };
const SET_ID_BITS = 0o6000;

/** Reads a mode as chmod takes it: "644" or "u+rw,go=rX". A directory keeps set-id bits that are not mentioned. */
export function parseModeChanges(text: string, umask: () => number): ChangeMode {
  if (/^0*[0-7]{1,4}$/.test(text)) {
    const kept = text.length < 5 ? SET_ID_BITS : 0;
    return (mode, isDirectory) => Number.parseInt(text, 8) | (isDirectory ? mode & kept : 0);
  }
  const changes = text.split(",").flatMap((clause) => {
    const [, classes, actions] = CLAUSE.exec(clause) ?? [];
    if (!actions)
      throw usageError(`--mode cannot be "${text}"`, "It takes what chmod does, such as 644 or u+rw,go=rX.");
    const named = [...classes].reduce((bits, letter) => bits | BITS_OF_CLASS[letter], 0);
    const [cleared, allowed] = named ? [named, named] : [0o7777, 0o7777 & ~umask()];
    return actions.split(/(?=[-+=])/).map(([operator, ...rights]): ChangeMode => {
      return (mode, isDirectory) => {
        const bits = allowed & rights.reduce((all, right) => all | bitsOf(right, mode, isDirectory), 0);
        if (operator === "-") return mode & ~bits;
        const kept = isDirectory && !rights.includes("s") ? SET_ID_BITS : 0;
        return (operator === "+" ? mode : mode & (~cleared | kept)) | bits;
      };
    });
  });
  return (mode, isDirectory) => changes.reduce((now, change) => change(now, isDirectory), mode);
}

function bitsOf(right: string, mode: number, isDirectory: boolean): number {
  if (right === "X") return isDirectory || mode & 0o111 ? 0o111 : 0;
  return BITS_OF_RIGHT[right] ?? ((mode >> SHIFT_OF_CLASS[right]) & 7) * 0o111;
}
