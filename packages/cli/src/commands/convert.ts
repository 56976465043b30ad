import { convert, type Losses, type Warning, type WriteReport } from "@raft-archive/all";
import { describeLosses } from "@raft-archive/core/internal";
import type { Arguments } from "../command-line/arguments.ts";
import { inputOf, outputOf, readOptions, selectOptions, writeOptions } from "../command-line/options.ts";
import { describeKind, describeWritten } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

/** What nearly every archive states, and raft leaves out on purpose. */
const ROUTINE: readonly (keyof Losses)[] = ["mode", "mtime", "atime", "ctime", "birthtime", "ownerIds", "ownerNames"];

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [input, output] = args.operands;
  const losses: Warning[] = [];
  const onWarning = (warning: Warning): void =>
    void (warning.code === "loss" ? losses.push(warning) : terminal.warn(warning));
  const options = {
    ...readOptions(args, terminal),
    ...selectOptions(args),
    ...writeOptions(args, terminal),
    onWarning,
  };
  const plan = args.has("dry-run") ? new (await import("../command-line/dry-run.ts")).Plan(args, terminal) : undefined;
  if (plan) options.registry = plan.writingWith(options.registry);
  const destination = plan && output === "-" ? 1 : outputOf(output, options, terminal);
  const report = await convert(inputOf(input), destination, options);
  for (const loss of losses) {
    if (isRoutine(loss, report)) terminal.note({ ...loss, message: `${loss.message}; --metadata all keeps them` });
    else terminal.warn(loss);
  }
  if (plan) plan.summarise();
  else terminal.summarise(`Converted ${describeKind(report.input)} to ${describeWritten(output, report)}`);
}

function isRoutine({ message }: Warning, { format, losses }: WriteReport): boolean {
  const routine = describeLosses(Object.fromEntries(ROUTINE.map((kind) => [kind, losses[kind]])));
  return format === "raft" && routine === describeLosses(losses) && message.endsWith(routine);
}
