import type { Terminal } from "../terminal/terminal.ts";
import type { Arguments } from "./arguments.ts";
import { type FlagTable, GENERAL_FLAGS, LIMIT_FLAGS } from "./flags.ts";

export interface Command {
  summary: string;
  /** Brackets mark an optional operand and dots a repeated one; the count is checked against this. */
  operands: string;
  /** For a flag that changes them, what follows it. A value of its own comes first. */
  operandsWith?: Readonly<Record<string, string>>;
  flags: FlagTable;
  /** The flags that `--help` explains; by default the first few. */
  common?: readonly string[];
  /** For the full help and the man page. */
  notes?: string;
  /** True if it opens no archive, and so takes none of the general flags and limits. */
  plain?: boolean;
  examples: readonly string[];
  load(): Promise<{ run(args: Arguments, terminal: Terminal): Promise<void> }>;
}

export function flagsOf({ flags, plain }: Command): FlagTable {
  return plain ? { ...flags, help: GENERAL_FLAGS.help } : { ...flags, ...GENERAL_FLAGS, ...LIMIT_FLAGS };
}
