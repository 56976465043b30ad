import { ArchiveError, type Entry } from "@raft-archive/all";
import { type Member, readEach, tidyPath } from "@raft-archive/core/internal";
import type { Arguments } from "../command-line/arguments.ts";
import { openOperand, selectOptions } from "../command-line/options.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archive, ...paths] = args.operands;
  const selection = selectOptions(args, paths);
  const named = new Set(paths.map(tidyPath));

  const print = async ({ path, type, linkTarget }: Entry, origin: Member): Promise<void> => {
    if (type === "file") for await (const chunk of origin.open(true)) await terminal.write(chunk);
    else if (type !== "directory" && named.has(tidyPath(path))) {
      throw new ArchiveError(
        "unsupported",
        `it is a ${type}${linkTarget ? ` to "${linkTarget}"` : ""}, with no content of its own`,
      );
    }
  };

  const reader = await openOperand(archive, args, terminal);
  if (selection.include?.length) await reader.skim();
  // A hard link that is asked for by name prints its target. In a whole archive the target has been printed already.
  await readEach(reader, print, terminal.failEntry, {
    ...selection,
    links: paths.length === 0 ? "kept" : "copied",
  });
}
