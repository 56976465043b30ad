import { append } from "@raft-archive/all";
import { type Arguments, usageError } from "../command-line/arguments.ts";
import { createOptions } from "../command-line/options.ts";
import { counted, readableSize } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archive, ...paths] = args.operands;
  if (archive === "-") throw usageError("only a file can be appended to");
  const { entries, bytes } = await append(archive, paths, createOptions(args, terminal));
  terminal.summarise(`Appended ${counted(entries, "entry", "entries")}, ${readableSize(bytes)}, to ${archive}`);
}
