import fs from "node:fs";
import { decodeText } from "@raft-archive/core";

const NOT_ASCII = /[^\0-\x7f]+/g;

/** The command's arguments. Node spoils the bytes that are not UTF-8, so a path would name another file. Linux keeps them. */
export function typedWords(): string[] {
  const words = process.argv.slice(2);
  if (!words.some((word) => word.includes("\ufffd"))) return words;
  try {
    const exact = decodeText(fs.readFileSync("/proc/self/cmdline"))
      .split("\0")
      .slice(-words.length - 1, -1);
    // A process can write over its arguments, as setting its title does.
    return exact.join("\0").replace(NOT_ASCII, "") === words.join("\0").replace(NOT_ASCII, "") ? exact : words;
  } catch {
    return words;
  }
}
