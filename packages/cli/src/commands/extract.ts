import { extract } from "@raft-archive/disk";
import { type ExtractorOptions, ImaginedGround } from "@raft-archive/disk/internal";
import type { Arguments } from "../command-line/arguments.ts";
import { archivesAndPatterns, forEachArchive } from "../command-line/each-archive.ts";
import { inputOf, readOptions, selectOptions } from "../command-line/options.ts";
import { counted, readableSize } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archives, patterns] = archivesAndPatterns(args);
  const directory = args.text("directory");
  const shown = (path: string): string => (directory ? `${directory.replace(/\/$/, "")}/${path}` : path);
  const plan = args.has("dry-run") ? new (await import("../command-line/dry-run.ts")).Plan(args, terminal) : undefined;
  const dryRun: ExtractorOptions["dryRun"] = plan && {
    ground: new ImaginedGround(),
    tell: (action, entry, path) => plan.tell(action, entry, shown(path)),
  };
  const settings = {
    ...selectOptions(args, patterns),
    overwrite: args.has("overwrite"),
    keepExisting: args.has("keep-existing"),
    exactModes: args.has("exact-modes") || undefined,
    owners: args.has("owners"),
    numericOwner: args.has("numeric-owner"),
    setId: args.has("set-id"),
    times: !args.has("no-times"),
    xattrs: args.has("xattrs"),
    devices: args.has("devices"),
    dryRun,
    onError: terminal.failEntry,
    onProgress: terminal.progress(),
    signal: terminal.interruptSignal(),
  };

  await forEachArchive(archives, args.has("each"), terminal, async (archive) => {
    const options = { ...readOptions(args, terminal), ...settings };
    const folder =
      args.has("folder") && (await (await import("../command-line/folder.ts")).folderFor(archive, options));
    // As a prefix, and not as the destination, it is checked like any path: an earlier archive may have left a link there.
    if (folder) options.prefix = folder;
    const { entries, bytes, failures } = await extract(inputOf(archive), directory ?? ".", options);
    if (plan) return;
    const amount = `${counted(entries, "entry", "entries")}, ${readableSize(bytes)}`;
    const failed = failures > 0 ? `; ${failures} failed` : "";
    terminal.summarise(`Extracted ${amount}, to ${folder ? shown(folder) : (directory ?? ".")}${failed}`);
  });
  plan?.summarise();
}
