import type { Entry, MaybePromise } from "@raft-archive/core";
import { drain, type Member, readEach } from "@raft-archive/core/internal";
import type { Arguments } from "../command-line/arguments.ts";
import { openOperand, selectOptions } from "../command-line/options.ts";
import { counted, describeKind, printable, readableSize } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archive] = args.operands;
  const selection = { ...selectOptions(args), links: "listed" as const };
  let entries = 0;
  const read = (_: Entry, member: Member): MaybePromise<void> => {
    entries++;
    return drain(member.open(false));
  };
  const reader = await openOperand(archive, args, terminal, {
    onProgress: terminal.progress(),
    readsAll: !selection.include?.length,
  });
  await readEach(reader, read, terminal.fail, selection);
  if (terminal.exitCode !== 0 || terminal.quiet) return;
  const amount = `${counted(entries, "entry", "entries")}, ${readableSize(reader.operation.progress.bytes)}`;
  terminal.say(`${printable(archive)}: OK (${describeKind(reader)}, ${amount})`);
}
