import { registry } from "@raft-archive/all";
import { update } from "@raft-archive/disk";
import { host, treeOf } from "@raft-archive/disk/internal";
import { type Arguments, usageError } from "../command-line/arguments.ts";
import { PREFIX_FLAGS, SELECT_FLAGS } from "../command-line/flags.ts";
import { readOptions, treeOptions, writeOptions } from "../command-line/options.ts";
import { describeWritten } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archive, ...paths] = args.operands;
  if (archive === "-") throw usageError("only a file can be updated");
  const idle = Object.keys({ ...SELECT_FLAGS, ...PREFIX_FLAGS }).find((name) => args.has(name));
  if (idle && paths.length === 0) {
    throw usageError(
      `--${idle} applies to the paths that are added, and there are none`,
      "--remove takes entries out.",
    );
  }
  const settings = { ...readOptions(args, terminal), ...writeOptions(args, terminal), registry };
  const tree = treeOptions(args);
  const options = {
    ...settings,
    add: treeOf(paths, { ...tree, signal: settings.signal, onWarning: terminal.warn }),
    remove: args.list("remove")?.map(host.patternOf),
    map: tree.map,
  };
  terminal.summarise(`Updated ${describeWritten(archive, await update(archive, options))}`);
}
