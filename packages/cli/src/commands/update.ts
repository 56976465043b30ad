import type { Entry } from "@raft-archive/all";
import { type DiskEntries, openCursor, Selection, tidyPath, truePath } from "@raft-archive/core/internal";
import { update } from "@raft-archive/disk";
import { host, treeOf, updateUnder, withoutOutput } from "@raft-archive/disk/internal";
import { type Arguments, usageError } from "../command-line/arguments.ts";
import { PREFIX_FLAGS, SELECT_FLAGS } from "../command-line/flags.ts";
import { readOptions, treeOptions, writeOptions } from "../command-line/options.ts";
import { describeWritten } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

const keyOf = (entry: Entry): string => tidyPath(truePath(entry)).normalize();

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
  const settings = { ...readOptions(args, terminal), ...writeOptions(args, terminal) };
  const tree = treeOptions(args);
  const options = {
    ...settings,
    add: treeOf(paths, { ...tree, signal: settings.signal, onWarning: terminal.warn }),
    remove: args.list("remove")?.map(host.patternOf),
    map: tree.map,
  };
  if (!args.has("dry-run")) {
    return terminal.summarise(`Updated ${describeWritten(archive, await update(archive, options))}`);
  }

  const { Plan, withoutOutputs } = await import("../command-line/dry-run.ts");
  await updateUnder(undefined, archive, { ...options, registry: withoutOutputs(options.registry) });
  // That found what would be refused and warned of. What would change follows from the names.
  const plan = new Plan(args, terminal);
  const added = new Map<string, Entry>();
  const again = withoutOutput(treeOf(paths, { ...tree, signal: settings.signal }), archive) as DiskEntries;
  for await (const { entry } of again.members()) added.set(keyOf(entry), entry);
  const removals = new Selection({ remove: options.remove });
  for await (const { entry } of await openCursor(archive, { ...settings, onWarning: undefined })) {
    const successor = added.get(keyOf(entry));
    if (removals.excludes(entry.path, entry.type === "directory")) await plan.tell("remove", entry);
    else if (successor && added.delete(keyOf(entry))) await plan.tell("replace", successor, entry.path);
  }
  for (const entry of added.values()) await plan.tell("add", entry);
  plan.summarise();
}
