import { ArchiveError } from "@raft-archive/core";
import { openOperand } from "../command-line/options.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { CommandLine, type Tool } from "./shared/command-line.ts";

export const tool: Tool = {
  name: "zcat",
  summary: "Decompress files to standard output",
  usage: ["[FILE...]"],
  flags: { help: { short: "h", help: "Show this help" } },
  notes: "Every filter is removed, and a file that has none passes through. With no FILE it reads standard input.",
};

export async function run(words: readonly string[], terminal: Terminal): Promise<void> {
  const line = new CommandLine(words, tool);
  if (await line.answer(terminal)) return;
  for (const file of line.operands.length > 0 ? line.operands : ["-"]) {
    const onWarning = ({ message }: { message: string }): void => terminal.warn({ message, entry: file });
    try {
      for await (const member of await openOperand(file, line, terminal, { readAs: "raw", onWarning })) {
        for await (const chunk of member.open(true)) await terminal.write(chunk);
      }
    } catch (error) {
      if (!(error instanceof ArchiveError)) throw error;
      // The file's name helps more than the one made up for its content.
      error.entry = error.message.includes(`"${file}"`) ? undefined : file;
      terminal.fail(error);
    }
  }
}
