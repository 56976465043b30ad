import { encodeText } from "@raft-archive/core";

// The author's reader ends a line at any of these and needs valid UTF-8. NUL would pass for padding.
const UNWRITABLE = /[\0\n\v\f\r\u0085\u2028\u2029\udc80-\udcff]/gu;
const PLAIN = /^[ -~]+$/;

export function fitsNameLine(path: string): boolean {
  return PLAIN.test(path) || (path !== "" && path.search(UNWRITABLE) < 0);
}

/** What stands on the name line: the path itself if it can, else a stand-in with percent escapes. */
export function nameLineOf(path: string): string {
  return path.replace(UNWRITABLE, (character) => escapeBytes(character, "%")) || "%";
}

export function escapeBytes(text: string, prefix: string): string {
  return Array.from(encodeText(text), (byte) => prefix + byte.toString(16).padStart(2, "0")).join("");
}
