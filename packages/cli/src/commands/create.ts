import { create, registry } from "@raft-archive/all";
import { measureTrees } from "@raft-archive/disk/internal";
import type { Arguments } from "../command-line/arguments.ts";
import { createOptions, outputOf } from "../command-line/options.ts";
import { describeWritten } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [output, ...paths] = args.operands;
  const options = { ...createOptions(args, terminal), onError: terminal.failEntry };
  if (args.has("dry-run")) {
    const plan = new (await import("../command-line/dry-run.ts")).Plan(args, terminal);
    await create(output === "-" ? 1 : output, paths, { ...options, registry: plan.writingWith(registry) });
    return plan.summarise();
  }
  const bar = terminal.startProgress();
  const done = new AbortController();
  // The bar needs a total. It is counted beside the work, and only once the job has proved long.
  const counting = setTimeout(async () => {
    if (bar) bar.totalBytes = await measureTrees(paths, { ...options, signal: done.signal }).catch(() => undefined);
  }, 300);
  try {
    terminal.summarise(
      `Created ${describeWritten(output, await create(outputOf(output, options, terminal), paths, options))}`,
    );
  } finally {
    clearTimeout(counting);
    done.abort();
  }
}
