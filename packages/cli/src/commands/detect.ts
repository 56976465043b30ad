import { ArchiveError } from "@raft-archive/all";
import { isIndexed } from "@raft-archive/core/internal";
import { withoutSecrets } from "@raft-archive/http/internal";
import type { Arguments } from "../command-line/arguments.ts";
import { openOperand } from "../command-line/options.ts";
import { describeKind, jsonLine, printable } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  for (const operand of args.operands) {
    const file = withoutSecrets(operand);
    try {
      const reader = await openOperand(operand, args, terminal);
      const indexed = await isIndexed(reader.opening).finally(() => reader.close());
      const { format, filters } = reader;
      const line = `${printable(file)}: ${describeKind(reader)}${indexed ? ", indexed" : ""}`;
      await terminal.print(
        args.has("json") ? jsonLine({ file, format, filters, indexed: indexed || undefined }) : line,
      );
    } catch (error) {
      if (!(error instanceof ArchiveError)) throw error;
      error.entry = file;
      terminal.fail(error);
    }
  }
}
