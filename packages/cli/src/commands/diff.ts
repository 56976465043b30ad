import { type Difference, diff } from "@raft-archive/all";
import { type Arguments, usageError } from "../command-line/arguments.ts";
import { inputOf, readOptions, selectOptions } from "../command-line/options.ts";
import { counted, jsonLine, printable } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [first, second] = args.operands;
  if (first === "-" && second === "-") throw usageError("only one side can be standard input");
  const options = { ...readOptions(args, terminal), ...selectOptions(args), onProgress: terminal.progress() };
  const differences = await diff(inputOf(first), inputOf(second), options);
  if (differences.length > 0) terminal.exitCode = 1;
  const describe = ({ path, kind }: Difference): string => {
    if (kind === "removed") return terminal.paint("red", `- ${printable(path)}`);
    if (kind === "added") return terminal.paint("green", `+ ${printable(path)}`);
    return terminal.paint("yellow", `~ ${printable(path)} (${kind.replace("-", " ")} differs)`);
  };
  for (const difference of differences)
    await terminal.print(args.has("json") ? jsonLine(difference) : describe(difference));
  terminal.summarise(
    differences.length === 0 ? "No differences" : counted(differences.length, "difference", "differences"),
  );
}
