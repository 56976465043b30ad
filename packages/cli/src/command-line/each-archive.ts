import { ArchiveError } from "@raft-archive/all";
import { withoutSecrets } from "@raft-archive/http/internal";
import type { Terminal } from "../terminal/terminal.ts";
import { type Arguments, usageError } from "./arguments.ts";

/** The operands of a command that takes `--each`. */
export function archivesAndPatterns(args: Arguments): [archives: string[], patterns: string[]] {
  return args.has("each") ? [args.operands, []] : [args.operands.slice(0, 1), args.operands.slice(1)];
}

/** If they `areSeveral`, all that is said names its archive, and one that fails does not stop the rest. */
export async function forEachArchive(
  archives: readonly string[],
  areSeveral: boolean,
  terminal: Terminal,
  work: (archive: string) => Promise<void>,
): Promise<void> {
  if (!areSeveral) return work(archives[0]);
  if (archives.indexOf("-") !== archives.lastIndexOf("-")) throw usageError("standard input can be read only once");
  for (const archive of archives) {
    terminal.beginArchive(withoutSecrets(archive));
    try {
      await work(archive);
    } catch (error) {
      if (!(error instanceof ArchiveError) || error.code === "usage" || terminal.interruption) throw error;
      terminal.fail(error);
    } finally {
      terminal.beginArchive(undefined);
    }
  }
}
