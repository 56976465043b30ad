import { hasMagic, isAllZero } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import { decodeText, hasRawBytes } from "../base/text.ts";
import type { Format } from "../plugin/plugin.ts";

const FAILED_DOWNLOAD = "A download may have returned an error or a sign-in page in place of the file.";

const TEXT_KINDS: readonly (readonly [pattern: RegExp, kind: string, hint: string])[] = [
  [/^version https:\/\/git-lfs\./, "a Git LFS pointer", "Run `git lfs pull` to fetch the file it stands for."],
  [/^\s*<(!doctype html|html|head|body)/i, "an HTML page", FAILED_DOWNLOAD],
  [/^\s*<\?xml/, "an XML document", FAILED_DOWNLOAD],
  [/^\s*(\{\s*"|\[\s*[{"])/, "JSON", FAILED_DOWNLOAD],
];

const BINARY_KINDS: readonly (readonly [magic: string, kind: string])[] = [
  ["%PDF-", "a PDF document"],
  ["\x7fELF", "a program"],
  ["MZ", "a program"],
  ["\xff\xfe", "UTF-16 text"],
];

/** The error for an input that no plugin claims, saying what it is instead. */
export function unrecognised(head: Uint8Array, formats: readonly Format[]): ArchiveError {
  const fail = (what: string, hint?: string): ArchiveError =>
    new ArchiveError("unrecognised", `not a recognised archive: ${what}`, { hint });
  if (head.length === 0) return fail("the input is empty");
  if (isAllZero(head)) return fail("it starts with nothing but zeros");
  const { name } = formats.find((format) => format.resembles?.(head)) ?? {};
  if (name) return fail(`it looks like ${name} without its signature`, `--read-as ${name} (readAs) reads it as that.`);
  const binary = BINARY_KINDS.find(([magic]) => hasMagic(head, magic));
  if (binary) return fail(`it looks like ${binary[1]}`);
  const text = decodeText(head).replace(/^\ufeff/, "");
  const known = TEXT_KINDS.find(([pattern]) => pattern.test(text));
  if (known) return fail(`it looks like ${known[1]}`, known[2]);
  // The head may end in the middle of a character.
  const isText = !/[\0-\x08\x0e-\x1a]/.test(text) && !hasRawBytes(text.slice(0, -3));
  return fail(isText ? "it looks like plain text" : "it is binary data of no known format");
}
