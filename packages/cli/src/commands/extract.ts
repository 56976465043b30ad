import { extract } from "@raft-archive/all";
import type { Arguments } from "../command-line/arguments.ts";
import { inputOf, readOptions, selectOptions } from "../command-line/options.ts";
import { counted, readableSize } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archive, ...patterns] = args.operands;
  const destination = args.text("directory") ?? ".";
  const { entries, bytes, failures } = await extract(inputOf(archive), destination, {
    ...readOptions(args, terminal),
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
    onError: terminal.fail,
    onProgress: terminal.progress(),
    signal: terminal.interruptSignal(),
  });
  const failed = failures > 0 ? `; ${failures} failed` : "";
  terminal.summarise(
    `Extracted ${counted(entries, "entry", "entries")}, ${readableSize(bytes)}, to ${destination}${failed}`,
  );
}
