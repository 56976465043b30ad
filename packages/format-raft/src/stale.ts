// What the bytes around a content's end say about its size, which an edit may have left stale.
import { decodeLatin1 } from "@raft-archive/kit";

export const REPAIR_HINT = 'After an edit, "raft repair" counts the sizes again.';

/** One newline between entries is sound raft, so only the user can tell. */
export const ONE_TOO_LARGE = 'may be one too large; if a byte was deleted, write "?" there and run "raft repair"';

/** What comes after a content and its newlines. A "spaces" line is blank to the eye. */
export type Follower = "header" | "spaces" | "end" | "text";

/** A reason to doubt a size. With a `warning`, which is its code, the entry is still read. */
export interface Doubt {
  /** Completes "the size ...". */
  problem: string;
  warning?: string;
}

/** Enough of a content's end to show a name that it has swallowed. */
export const TAIL_LENGTH = 1024;
/** Enough bytes for three newlines, which is as far as they are counted. */
export const LONGEST_GAP = 6;

/** `tail` is the content's last bytes, and `gap` the first that follow them. */
export function doubtAbout(tail: Uint8Array, gap: Uint8Array, follower: Follower, crlf: boolean): Doubt | undefined {
  const content = textOf(tail, crlf);
  const newlines = newlinesIn(gap, crlf);
  const endsInBlankLine = content.endsWith("\n\n");
  if (newlines === 1 && endsInBlankLine) return { problem: ONE_TOO_LARGE, warning: "stale-size" };
  if (newlines > 2 && !content.endsWith("\n")) {
    return { problem: 'may leave out a last newline; "raft repair" takes it in', warning: "stale-size" };
  }
  if (newlines > 0) return undefined;
  if (follower === "text") return { problem: "ends in the middle of the text" };
  if (follower === "end") return endsInBlankLine ? { problem: "takes in the newlines after the content" } : undefined;
  if (follower === "header" && /\n\n[^\n]*\n?$/.test(content)) return { problem: "runs into the next name" };
  if (content === "") return undefined;
  return { problem: 'may be wrong, as no newline follows the content; see "raft repair"', warning: "missing-newline" };
}

export function newlinesIn(gap: Uint8Array, crlf: boolean): number {
  return textOf(gap, crlf).search(/[^\n]|$/);
}

function textOf(bytes: Uint8Array, crlf: boolean): string {
  return crlf ? decodeLatin1(bytes).replaceAll("\r\n", "\n") : decodeLatin1(bytes);
}
