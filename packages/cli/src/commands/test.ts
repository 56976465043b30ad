import type { Entry, MaybePromise } from "@raft-archive/core";
import { drain, type Member, readEach } from "@raft-archive/core/internal";
import type { Arguments } from "../command-line/arguments.ts";
import { forEachArchive } from "../command-line/each-archive.ts";
import { openOperand, selectOptions } from "../command-line/options.ts";
import { counted, describeKind, printable, readableSize } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  await forEachArchive(args.operands, args.has("each"), terminal, (archive) => test(archive, args, terminal));
}

async function test(archive: string, args: Arguments, terminal: Terminal): Promise<void> {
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
  await readEach(reader, read, terminal.failEntry, selection);
  if (terminal.hasFailed || terminal.quiet || args.has("json")) return;
  const amount = `${counted(entries, "entry", "entries")}, ${readableSize(reader.operation.progress.bytes)}`;
  terminal.say(`${printable(archive)}: OK (${describeKind(reader)}, ${amount})`);
}
