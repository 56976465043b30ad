// What the help screens and the man pages both say.
import type { Command } from "../../command-line/command.ts";

export const ABOUT = "raft reads any archive by its content, converts it, and wraps it in compression.";

export const EXAMPLES: readonly string[] = ["convert site.zip site.raft.gz", "extract site.raft.gz -C public"];

export const INPUTS = 'An input is a file, "-", an http(s) URL, or outer.zip!/inner.tgz.';

export const AMOUNTS = 'N may end in K, M or G, or be "none"';

/** Each way to call a command, without its name. */
export function usagesOf({ operands, operandsWith = {} }: Command): string[] {
  const others = Object.entries(operandsWith).map(([flag, rest]) => `--${flag} ${rest}`);
  return [operands, ...others];
}
