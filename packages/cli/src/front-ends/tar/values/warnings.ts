import { usageError } from "../../../command-line/arguments.ts";

/** GNU tar's keywords for which we have a warning, each with its code. */
const CODES: Readonly<Record<string, string>> = {
  "file-ignored": "socket-skipped",
  "ignore-archive": "output-skipped",
  "file-changed": "file-changed",
  "file-shrank": "file-changed",
  "file-removed": "file-removed",
  "failed-read": "failed-read",
  "ignore-newer": "newer-kept",
};

const OTHERS = `alone-zero-block bad-dumpdir cachedir contiguous-cast decompress-program existing-file file-unchanged
  filename-with-nuls new-directory record-size rename-directory symlink-cast timestamp unknown-cast unknown-keyword
  xattr-write xdev`.split(/\s+/);

/** Reads the values of --warning, and tells whether a warning with some code is turned off. */
export function silencedWarnings(keywords: readonly string[]): (code: string) => boolean {
  let isSilent = false;
  const exceptions = new Map<string, boolean>();
  for (const keyword of keywords) {
    const kind = keyword.replace(/^no-/, "");
    if (keyword === "none" || kind === "all") {
      isSilent = keyword !== "all";
      exceptions.clear();
    } else if (Object.hasOwn(CODES, kind)) exceptions.set(CODES[kind], kind !== keyword);
    else if (!OTHERS.includes(kind)) {
      throw usageError(`--warning cannot be "${keyword}"`, 'It takes all, none, or a kind such as "no-file-changed".');
    }
  }
  return (code) => exceptions.get(code) ?? isSilent;
}
