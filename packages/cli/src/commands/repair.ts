import { repair, type SizeChange } from "@raft-archive/all";
import type { Arguments } from "../command-line/arguments.ts";
import { inputOf, outputOf, readOptions } from "../command-line/options.ts";
import { counted, jsonLine, printable } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [file] = args.operands;
  const check = args.has("check");
  const output = file === "-" && !check ? outputOf(file, { format: "raft" }, terminal) : undefined;
  const options = {
    ...readOptions(args, terminal),
    check,
    output,
    level: args.integer("level"),
    signal: terminal.interruptSignal(),
  };
  const { changed, changes } = await repair(inputOf(file), options);
  if (check && changed) terminal.exitCode = 1;
  const describe = args.has("json") ? jsonLine : inWords;
  for (const change of terminal.quiet ? [] : changes) {
    if (output === undefined) await terminal.print(describe(change));
    else terminal.say(describe(change));
  }
  const sizes = counted(changes.length, "size", "sizes");
  terminal.summarise(!changed ? "Nothing to repair" : check ? `${sizes} to repair` : `Repaired ${sizes}`);
}

function inWords({ path, line, stated, size }: SizeChange): string {
  return `${printable(path)}: line ${line}: ${stated ?? "?"} -> ${size}`;
}
