import { ArchiveError, type Entry, type SelectOptions } from "@raft-archive/core";
import {
  type Consume,
  type Cursor,
  type Member,
  Operation,
  openWriter,
  readEach,
  transfer,
  truePath,
} from "@raft-archive/core/internal";
import { type Fill, loadOwners, Walker, walkerFor } from "@raft-archive/disk/internal";
import { usageError } from "../../command-line/arguments.ts";
import { openOperand, outputOf } from "../../command-line/options.ts";
import { printable } from "../../terminal/display.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import { CommandLine } from "../shared/command-line.ts";
import { checkListable, Listing } from "../shared/listing.ts";
import { Members } from "../shared/members.ts";
import { exists, NameList } from "../shared/name-lists.ts";
import { pack, packOptions } from "../shared/packing.ts";
import { Survey } from "../shared/survey.ts";
import { checkDirectory, IS_ROOT, unpack } from "../shared/unpacking.ts";
import { CPIO } from "./flags.ts";

const BLOCK_SIZE = 512;

/** Each mode returns how many bytes it moved, for the closing count of blocks. */
const MODES = { create, extract: read, "pass-through": passThrough };

export { CPIO as tool };

export async function run(words: readonly string[], terminal: Terminal): Promise<void> {
  const line = new CommandLine(words, CPIO);
  if (await line.answer(terminal)) return;
  const mode = line.mode(["create", "extract", "pass-through"], line.has("list") ? "extract" : undefined);
  terminal.quiet = line.has("quiet");
  const blocks = Math.ceil((await MODES[mode](line, terminal)) / BLOCK_SIZE);
  await terminal.flush();
  if (!terminal.quiet) terminal.say(`${blocks} ${blocks === 1 ? "block" : "blocks"}`);
}

async function create(line: CommandLine, terminal: Terminal): Promise<number> {
  if (line.operands.length > 0) throw usageError("-o takes its names from standard input, not as arguments");
  const options = packOptions(line, terminal);
  options.format ??= "odc";
  const output = outputOf(line.text("file") ?? "-", options, terminal);
  const writer = await openWriter(output, options, { fromDisk: true });
  const report = await pack(writer, terminal.fail, (add) => {
    const walker = walkerFor(writer, output, { ...options, ...walkOptions(line) }, terminal.fail);
    return transfer(
      namedEntries(walker, line, terminal),
      announcing(add, line, terminal, ({ path }) => path),
      { links: "listed" },
    );
  });
  return report?.bytesWritten ?? 0;
}

async function read(line: CommandLine, terminal: Terminal): Promise<number> {
  const signal = line.has("list") ? undefined : terminal.interruptSignal();
  const reader = await openOperand(line.text("file") ?? "-", line, terminal, { signal });
  const listing = new Listing(reader.format);
  const members = new Members();
  for (const pattern of line.operands) members.include(pattern);
  const map = members.takesAll ? undefined : ({ path }: Entry) => members.takes(path);
  if (line.has("list")) await list(reader, listing, map, line, terminal);
  else {
    await restore(".", line, reader.operation, terminal, (add, onError) => {
      const consume = announcing(add, line, terminal, (entry) => listing.name(entry));
      return readEach(reader, consume, onError, { map });
    });
  }
  members.checkAllMatched();
  const { inputSize, inputBytes } = reader.operation.progress;
  return inputSize ?? inputBytes;
}

function list(
  reader: Cursor,
  listing: Listing,
  map: SelectOptions["map"],
  line: CommandLine,
  terminal: Terminal,
): Promise<void> {
  const owners = line.has("verbose") && !line.has("numeric-uid-gid") ? loadOwners() : undefined;
  const show: Consume = async (entry, { error }) => {
    const { uname, gname, uid = 0, gid = 0 } = entry;
    const user = (owners && (uname ?? owners.users.nameOf(uid))) ?? String(uid);
    const group = (owners && (gname ?? owners.groups.nameOf(gid))) ?? String(gid);
    await terminal.print(line.has("verbose") ? listing.cpioLine(entry, user, group) : printable(listing.name(entry)));
    checkListable(error);
  };
  return readEach(reader, show, terminal.fail, { map, links: "listed" });
}

async function passThrough(line: CommandLine, terminal: Terminal): Promise<number> {
  if (line.operands.length !== 1) throw usageError("-p takes one argument: the directory to copy into");
  const [directory] = line.operands;
  if (!line.has("make-directories")) checkDirectory(directory);
  const operation = new Operation({ signal: terminal.interruptSignal(), onWarning: terminal.warn });
  const walker = new Walker(
    { ...walkOptions(line), numericOwner: true, sparse: true, onError: terminal.fail },
    operation,
  );
  let bytes = 0;
  await restore(directory, line, operation, terminal, (add, onError) => {
    const copy: Consume = (entry, origin) => {
      bytes += entry.size ?? 0;
      return add(entry, origin);
    };
    const onFailure = (error: unknown): void => {
      if (!(error instanceof ArchiveError)) throw error;
      onError(error);
    };
    const consume = announcing(copy, line, terminal, ({ path }) => `${directory.replace(/\/$/, "")}/${path}`);
    return transfer(namedEntries(walker, line, terminal), consume, { onFailure, links: "listed" });
  });
  return bytes;
}

function walkOptions(line: CommandLine): { recurse: boolean; keepSpelling: boolean; followLinks: boolean } {
  return { recurse: false, keepSpelling: true, followLinks: line.has("dereference") };
}

async function* namedEntries(walker: Walker, line: CommandLine, terminal: Terminal): AsyncGenerator<Member> {
  for await (const name of new NameList("-", line, terminal).paths(exists)) yield* walker.walk([name]);
}

function announcing(add: Consume, line: CommandLine, terminal: Terminal, nameOf: (entry: Entry) => string): Consume {
  return (entry, origin) => {
    if (line.has("verbose")) terminal.say(printable(nameOf(entry)));
    return add(entry, origin);
  };
}

/** Unpacks with cpio's two cautions: without -d it makes no directory unasked, and without -u it spares newer files. */
function restore(
  directory: string,
  line: CommandLine,
  operation: Operation,
  terminal: Terminal,
  fill: Fill,
): Promise<void> {
  const options = {
    exactModes: true,
    owners: IS_ROOT && !line.has("no-preserve-owner"),
    times: line.has("preserve-modification-time"),
  };
  const survey = new Survey(directory);
  return unpack(directory, options, operation, terminal.fail, (add, onError) =>
    fill(async (entry, origin) => {
      const { missing, stats } = survey.lookUp(truePath(entry));
      if (missing && !line.has("make-directories")) {
        throw new ArchiveError("io", `the directory "${missing}" does not exist`, { hint: "Pass -d to create it." });
      }
      const isSpared = stats && !stats.isDirectory() && entry.mtime && stats.mtimeMs >= entry.mtime.getTime();
      if (!isSpared || line.has("unconditional")) await add(entry, origin);
    }, onError),
  );
}
