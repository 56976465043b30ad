// What "tar -c" and "cpio -o" share.
import { registry } from "@raft-archive/all";
import { ArchiveError, type WriteOptions, type WriteReport } from "@raft-archive/core";
import { type Consume, tidyPath, type WithRegistry, type Writer } from "@raft-archive/core/internal";
import { usageError } from "../../command-line/arguments.ts";
import { ENTRY_FLAGS } from "../../command-line/flags.ts";
import { writeOptions } from "../../command-line/options.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import type { CommandLine, ToolFlags } from "./command-line.ts";

/** What bsdtar, GNU tar and cpio call our formats. */
const FORMAT_ALIASES = new Map(
  Object.entries({
    tar: ["paxr", "rpax", "bsdtar"],
    pax: ["posix"],
    gnutar: ["gnu", "oldgnu"],
    v7: ["v7tar", "oldtar"],
    cpio: ["newc"],
    "7z": ["7zip"],
    ar: ["argnu", "arsvr4"],
    "ar-bsd": ["arbsd"],
    iso9660: ["iso", "cd9660"],
  }).flatMap(([format, aliases]) => aliases.map((alias) => [alias, format])),
);

export const FORMAT_NAMES: readonly string[] = [...(ENTRY_FLAGS.format.choices ?? []), "gnu", "posix", "newc"];

/** `modes` names those that read too, where these flags change nothing because content decides. */
export function filterFlags(modes: string): ToolFlags {
  return {
    gzip: { short: "z", also: ["gunzip", "ungzip"], modes, help: "Compress with gzip" },
    bzip2: { short: "j", also: ["y", "bunzip2"], modes, help: "Compress with bzip2" },
    xz: { short: "J", modes, help: "Compress with xz" },
    compress: { short: "Z", also: ["uncompress"], modes, help: "Compress with compress" },
    ...Object.fromEntries(
      ["zstd", "lz4", "lzma", "lzip", "lzop"].map((name) => [name, { modes, help: `Compress with ${name}` }]),
    ),
  };
}

export function packOptions(line: CommandLine, terminal: Terminal): WriteOptions & WithRegistry {
  const filters = Object.keys(filterFlags("")).filter((name) => line.has(name));
  if (filters.length > 1) throw usageError(`--${filters[0]} and --${filters[1]} cannot be used together`);
  const format = line.text("format");
  return {
    ...writeOptions(line, terminal),
    registry,
    format: FORMAT_ALIASES.get(format ?? "") ?? format,
    filters,
    overwrite: true,
    onProgress: undefined,
  };
}

/** Lets `fill` add entries, and closes the archive. An entry that the format refuses is reported, and the rest follow. */
export async function pack(
  writer: Writer,
  onError: (error: ArchiveError) => void,
  fill: (add: Consume) => Promise<void>,
): Promise<WriteReport | undefined> {
  const refused = new Set<string>();
  let reported: unknown;
  const add: Consume = async (entry, origin) => {
    try {
      if (entry.type === "hardlink" && refused.has(tidyPath(entry.linkTarget ?? ""))) {
        throw new ArchiveError("unsupported", `a hard link to "${entry.linkTarget}", which was left out`, {
          entry: entry.path,
        });
      }
      await writer.add(entry, origin);
    } catch (error) {
      // A writer that has failed throws the same error again.
      if (error === reported || !(error instanceof ArchiveError) || error.code !== "unsupported") throw error;
      refused.add(tidyPath(entry.path));
      reported = error;
      onError(error);
    }
  };
  try {
    await fill(add);
    return await writer.close();
  } catch (error) {
    await writer.abort(error);
    if (error !== reported) throw error;
    return undefined;
  }
}
