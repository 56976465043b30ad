import { saveIndex } from "@raft-archive/all";
import type { Arguments } from "../command-line/arguments.ts";
import { inputOf, outputOf, readOptions } from "../command-line/options.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archive, file] = args.operands;
  await saveIndex(inputOf(archive), outputOf(file, { format: "index" }, terminal), {
    ...readOptions(args, terminal),
    overwrite: args.has("overwrite"),
    signal: terminal.interruptSignal(),
  });
}
