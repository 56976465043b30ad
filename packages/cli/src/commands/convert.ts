import { convert } from "@raft-archive/all";
import type { Arguments } from "../command-line/arguments.ts";
import { inputOf, outputOf, readOptions, selectOptions, writeOptions } from "../command-line/options.ts";
import { describeKind, describeWritten } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [input, output] = args.operands;
  const options = { ...readOptions(args, terminal), ...selectOptions(args), ...writeOptions(args, terminal) };
  const report = await convert(inputOf(input), outputOf(output, options, terminal), options);
  terminal.summarise(`Converted ${describeKind(report.input)} to ${describeWritten(output, report)}`);
}
