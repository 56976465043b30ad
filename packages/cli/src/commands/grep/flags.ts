import type { FlagTable } from "../../command-line/flags.ts";

export const GREP_FLAGS: FlagTable = {
  "ignore-case": { short: "i", help: "Let either case match" },
  "extended-regexp": { short: "E", help: "Take an extended regular expression, not a basic one" },
  "fixed-strings": { short: "F", help: "Take plain text" },
  regexp: { short: "e", value: "PATTERN", repeats: true, help: "Find this pattern; all operands are then archives" },
  "word-regexp": { short: "w", help: "Match whole words only" },
  "line-regexp": { short: "x", help: "Match whole lines only" },
  "invert-match": { short: "v", help: "Select the lines that do not match" },
  "line-number": { short: "n", help: "Show line numbers" },
  "files-with-matches": { short: "l", help: "Name only the files that have such a line" },
  "files-without-match": { short: "L", help: "Name only the files that have none" },
  count: { short: "c", help: "Count each file's lines" },
  context: { short: "C", value: "N", help: "Show N lines around each" },
  "before-context": { short: "B", value: "N", help: "Show N lines before each" },
  "after-context": { short: "A", value: "N", help: "Show N lines after each" },
  text: { short: "a", help: "Show the lines of binary files too" },
  "skip-binary": { short: "I", help: "Pass over binary files" },
};
