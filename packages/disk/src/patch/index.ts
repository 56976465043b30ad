// A change to one file, as "git apply" takes it. All text here has one character per byte.
import type { Source } from "@raft-archive/core";
import { encodeLatin1, escapeInOctal } from "@raft-archive/kit";
import { binaryChange } from "./binary.ts";
import { hunksOf } from "./hunks.ts";

// Lines are compared in memory. A larger file goes as a binary one, which streams.
const LARGEST_TEXT = 8 * 1024 * 1024;

/** A file or symbolic link on one side. */
export interface Version {
  mode: "100644" | "100755" | "120000";
  /** A link's content is its target. */
  content: Source;
}

/** A side that is undefined has no such file. `isSame` says that only the mode differs. */
export async function* patchOf(
  path: string,
  before: Version | undefined,
  after: Version | undefined,
  isSame = false,
): AsyncGenerator<Uint8Array> {
  const [a, b] = [quoted(`a/${path}`), quoted(`b/${path}`)];
  yield encodeLatin1(`diff --git ${a} ${b}\n${modeLines(before, after)}`);
  if (isSame || (before?.content.size ?? 0) + (after?.content.size ?? 0) === 0) return;
  const [oldText, newText] = [await textOf(before), await textOf(after)];
  if (oldText === undefined || newText === undefined) return yield* binaryChange(before?.content, after?.content);
  // The tab ends a name that has spaces.
  const end = path.includes(" ") ? "\t\n" : "\n";
  yield encodeLatin1(`--- ${before ? a + end : "/dev/null\n"}+++ ${after ? b + end : "/dev/null\n"}`);
  for (const hunk of hunksOf(oldText, newText)) yield encodeLatin1(hunk);
}

function modeLines(before: Version | undefined, after: Version | undefined): string {
  if (!before) return `new file mode ${after?.mode}\n`;
  if (!after) return `deleted file mode ${before.mode}\n`;
  return before.mode === after.mode ? "" : `old mode ${before.mode}\nnew mode ${after.mode}\n`;
}

/** In quotes and with octal escapes, unless it is all plain ASCII. */
function quoted(name: string): string {
  const escaped = escapeInOctal(name, /[^ !#-[\]-~]/g);
  return escaped === name ? name : `"${escaped}"`;
}

/** As for git, a NUL makes a file binary. */
async function textOf(version: Version | undefined): Promise<string | undefined> {
  if (!version) return "";
  if (version.content.size > LARGEST_TEXT) return undefined;
  const bytes = await version.content.readAt(0, version.content.size);
  return bytes.includes(0) ? undefined : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}
