import fs from "node:fs";
import path from "node:path";
import { registry } from "@raft-archive/all";
import {
  type ArchiveEntry,
  type Entry,
  type SelectOptions,
  type Timestamp,
  toUnixTime,
  type WriteOptions,
} from "@raft-archive/core";
import {
  openWriter,
  pluginsOfName,
  type Reader,
  tidyPath,
  transfer,
  truePath,
  type Writer,
} from "@raft-archive/core/internal";
import { onDisk, openAppender, statusOf, walkerFor } from "@raft-archive/disk/internal";
import { usageError } from "../../command-line/arguments.ts";
import { openOperand, outputOf } from "../../command-line/options.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import type { CommandLine } from "../shared/command-line.ts";
import { announcer } from "../shared/listing.ts";
import { type Add, pack, packOptions } from "../shared/packing.ts";
import { checkDirectory } from "../shared/unpacking.ts";

const BLOCK_SIZE = 512;
const MOST_BLOCKS = 8192;

/** A path to walk, or an archive to copy, with the directory that -C had reached by then. */
interface Operand {
  name: string;
  cwd: string;
  isArchive: boolean;
}

/** The modes -c, -r and -u. `listed` holds the lines of the -T files. */
export async function write(
  mode: "create" | "append" | "update",
  line: CommandLine,
  listed: readonly string[],
  selection: SelectOptions,
  terminal: Terminal,
): Promise<void> {
  if (line.operands.length === 0 && !line.has("files-from")) throw usageError("no files or directories were named");
  const archive = line.text("file") ?? "-";
  if (mode !== "create" && archive === "-") throw usageError("-r and -u need an archive file, named with -f");
  const operands = operandsOf(line, listed);
  const options = packOptions(line, terminal);
  const grows = mode !== "create" && fs.existsSync(onDisk(archive)) && statusOf(archive).size > 0;
  const storedTimes = grows && mode === "update" ? await readTimes(archive, line, terminal) : undefined;
  const fresh = { ...options, ...layoutOf(archive, options, line) };
  const output = outputOf(archive, fresh, terminal);
  const writer = grows ? await openAppender(archive, options) : await openWriter(output, fresh);

  await pack(writer, terminal, async (add) => {
    const addFrom = (format?: string): Add => {
      const announce = announcer("a", format, line, terminal);
      return async (entry, origin) => {
        if (storedTimes && !isNewer(entry, storedTimes.get(tidyPath(truePath(entry))))) return;
        announce(entry);
        await add(entry, origin);
      };
    };
    const walking = {
      keepSpelling: true,
      recurse: !line.has("no-recursion"),
      followLinks: line.has("dereference"),
      numericOwner: line.has("numeric-owner"),
      sparse: writer.holds.attributes.includes("sparse"),
    };
    const walker = walkerFor(writer, output, { ...options, ...selection, ...walking }, terminal.fail);
    const addFromDisk = addFrom();
    for (const { name, cwd, isArchive } of operands) {
      if (!isArchive) {
        await transfer(walker.walk([name], cwd), addFromDisk);
        continue;
      }
      const location = name === "-" || /^https?:\/\//i.test(name) ? name : path.resolve(cwd, name);
      const reader = await openOperand(location, line, terminal, { signal: options.signal });
      await copyArchive(reader, writer, addFrom(reader.format), selection);
    }
    if (!grows && !operands.some(({ isArchive }) => isArchive)) walker.checkNotOnlyOutput();
  });
}

async function copyArchive(reader: Reader, writer: Writer, add: Add, selection: SelectOptions): Promise<void> {
  let isCopied = false;
  async function* entries(): AsyncGenerator<ArchiveEntry> {
    yield* reader;
    isCopied = true;
  }
  try {
    await transfer(entries(), add, {
      ...selection,
      resolveLink: (link) => reader.resolveLink(link),
      keepsLinks: writer.holds.types.includes("hardlink"),
      onLinkCopied: () => writer.losses.count("hardlink"),
    });
  } catch (error) {
    // After the last entry, the one complaint is of a pattern that matched nothing. It may be meant for another operand.
    if (!isCopied) throw error;
  }
}

/** Listed names come first, from the directory in force at the first operand. A line "-C" changes it to the next line. */
function operandsOf(line: CommandLine, listed: readonly string[]): Operand[] {
  const operands: Operand[] = [];
  let cwd = process.cwd();
  const enter = (directory: string): void => {
    cwd = path.resolve(cwd, directory);
    checkDirectory(cwd);
  };
  const unread = listed.toReversed();
  const takeListed = (): void => {
    for (let name = unread.pop(); name !== undefined; name = unread.pop()) {
      if (name !== "-C" || line.has("null")) operands.push({ name, cwd, isArchive: false });
      else if (unread.length > 0) enter(unread.pop() as string);
      else throw usageError('the list of names ends in "-C", with no directory after it');
    }
  };
  for (const { flag, value } of line.words) {
    if (flag === "directory") enter(value);
    if (flag) continue;
    if (value === "" || value === "@") throw usageError("an operand is empty");
    takeListed();
    operands.push({ name: value.replace(/^@/, ""), cwd, isArchive: value.startsWith("@") });
  }
  takeListed();
  return operands;
}

/** The format, filters and blocks of a new archive. Unlike "raft create", tar heeds the name only with -a. */
function layoutOf(archive: string, { format = "tar", filters = [] }: WriteOptions, line: CommandLine): WriteOptions {
  const named = pluginsOfName(registry, line.has("auto-compress") ? path.basename(archive) : "");
  const namedFormat = named.format?.bare ? undefined : named.format?.name;
  const chosenFilters = named.format ? named.filters.map(({ name }) => name) : filters;
  const blocks = line.integer("block-size");
  if (blocks !== undefined && !(blocks >= 1 && blocks <= MOST_BLOCKS)) throw usageError(`-b takes 1 to ${MOST_BLOCKS}`);
  return {
    format: line.has("format") ? format : (namedFormat ?? format),
    filters: chosenFilters,
    blockSize: blocks && blocks * BLOCK_SIZE,
    padLastBlock: (blocks !== undefined && chosenFilters.length === 0) || undefined,
  };
}

async function readTimes(
  archive: string,
  line: CommandLine,
  terminal: Terminal,
): Promise<Map<string, Timestamp | undefined>> {
  const times = new Map<string, Timestamp | undefined>();
  for await (const entry of await openOperand(archive, line, terminal))
    times.set(tidyPath(truePath(entry)), entry.mtime);
  return times;
}

/** A stored time without a fraction has probably lost it, so then only whole seconds are compared. */
function isNewer({ mtime }: Entry, stored: Timestamp | undefined): boolean {
  if (!mtime || !stored) return true;
  const [ours, theirs] = [toUnixTime(mtime), toUnixTime(stored)];
  if (ours.seconds !== theirs.seconds) return ours.seconds > theirs.seconds;
  return theirs.nanoseconds > 0 && ours.nanoseconds > theirs.nanoseconds;
}
