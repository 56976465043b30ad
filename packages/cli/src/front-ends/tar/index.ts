import path from "node:path";
import type { ArchiveEntry, Entry, SelectOptions } from "@raft-archive/core";
import { type Consume, readEach } from "@raft-archive/core/internal";
import { openOperand, selectOptions } from "../../command-line/options.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import { CommandLine } from "../shared/command-line.ts";
import { announcer, checkListable, escaped, Listing } from "../shared/listing.ts";
import { readNames } from "../shared/name-lists.ts";
import { checkDirectory, IS_ROOT, unpack } from "../shared/unpacking.ts";
import { TAR } from "./flags.ts";

export async function run(words: readonly string[], terminal: Terminal): Promise<void> {
  const line = new CommandLine(words, TAR, { bundled: true });
  if (await line.answer(terminal)) return;
  const mode = line.mode(["create", "extract", "list", "append", "update"]);
  const selection = selectOptions(line);
  selection.exclude = [...(selection.exclude ?? []), ...(await namesIn(line, "exclude-from"))];
  const listed = await namesIn(line, "files-from");
  if (mode !== "list" && mode !== "extract") {
    return (await import("./writing.ts")).write(mode, line, listed, selection, terminal);
  }
  selection.include = [...(selection.include ?? []), ...listed, ...line.operands];
  return (mode === "list" ? list : line.has("to-stdout") ? print : extract)(line, selection, terminal);
}

async function namesIn(line: CommandLine, flag: string): Promise<string[]> {
  const names: string[] = [];
  for (const file of line.list(flag) ?? []) {
    for await (const name of readNames(file, line.has("null"))) names.push(name);
  }
  return names;
}

async function list(line: CommandLine, selection: SelectOptions, terminal: Terminal): Promise<void> {
  const reader = await openOperand(line.text("file") ?? "-", line, terminal);
  const listing = new Listing(reader.format);
  const [isLong, numericOwner] = [line.has("verbose"), line.has("numeric-owner")];
  const show = async (entry: Entry, { error }: ArchiveEntry): Promise<void> => {
    await terminal.print(isLong ? listing.tarLine(entry, numericOwner) : escaped(listing.name(entry)));
    checkListable(error);
  };
  await readEach(reader, show, terminal.fail, { ...selection, stripComponents: 0, resolveLink: undefined });
}

async function print(line: CommandLine, selection: SelectOptions, terminal: Terminal): Promise<void> {
  const reader = await openOperand(line.text("file") ?? "-", line, terminal);
  const announce = announcer("x", reader.format, line, terminal);
  const copy = async (entry: Entry, origin: ArchiveEntry): Promise<void> => {
    announce(entry);
    for await (const chunk of origin) await terminal.write(chunk);
  };
  await readEach(reader, copy, terminal.fail, selection);
}

async function extract(line: CommandLine, selection: SelectOptions, terminal: Terminal): Promise<void> {
  const directory = path.resolve(...(line.list("directory") ?? []));
  checkDirectory(directory);
  const chosen = (on: string, off: string): boolean => (line.lastOf(on, off) ?? (IS_ROOT ? on : off)) === on;
  const options = {
    exactModes: chosen("preserve-permissions", "no-same-permissions"),
    owners: chosen("same-owner", "no-same-owner"),
    numericOwner: line.has("numeric-owner"),
    keepExisting: line.has("keep-old-files"),
    times: !line.has("modification-time"),
  };
  const reader = await openOperand(line.text("file") ?? "-", line, terminal, { signal: terminal.interruptSignal() });
  const announce = announcer("x", reader.format, line, terminal);
  await unpack(directory, options, reader.operation, terminal, (add, onError) => {
    const consume: Consume = (entry, origin) => {
      announce(entry);
      return add(entry, origin);
    };
    return readEach(reader, consume, onError, selection);
  });
}
