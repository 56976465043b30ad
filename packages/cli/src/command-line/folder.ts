// What `extract --folder` decides.
import fs from "node:fs";
import { ArchiveError, type ReadOptions, type Registry, type SelectOptions } from "@raft-archive/all";
import {
  type Consume,
  openCursor,
  pluginsOfName,
  tidyPath,
  transfer,
  truePath,
  withoutExtension,
} from "@raft-archive/core/internal";
import { errorCode, onDisk, pathOf } from "@raft-archive/disk/internal";
import { usageError } from "./arguments.ts";

const VOLUME = /\.part0*1(?=\.rar$)/i;

/** Ends the look at an archive once it has a second top-level name. */
class Loose extends Error {}

/** "site-1.0.tar.gz" gives "site-1.0". It is never the archive's own name, nor one that leads elsewhere. */
function folderOf(name: string, registry: Registry): string {
  const { format, filters } = pluginsOfName(registry, name);
  const bare = filters.reduceRight((rest, filter) => withoutExtension(filter, rest), name.replace(VOLUME, ""));
  const ending = format?.extensions.find((extension) => bare.toLowerCase().endsWith(extension));
  const stem = ending ? bare.slice(0, -ending.length) : format ? bare : bare.replace(/\.[a-z][a-z\d]*$/i, "");
  return stem === name || /^\.{0,2}$/.test(stem) ? `${name}.d` : stem;
}

function isPipe(archive: string): boolean {
  try {
    const stats = fs.statSync(onDisk(pathOf(archive) ?? ""), { bigint: true });
    return !stats.isFile() && !stats.isDirectory();
  } catch {
    return false;
  }
}

/** The folder that is to hold what `options` select, or undefined if that lies under one name already. */
export async function folderFor(
  archive: string,
  options: ReadOptions & SelectOptions & { registry: Registry },
): Promise<string | undefined> {
  if (archive === "-" || isPipe(archive)) {
    throw usageError("--folder needs a file or a URL, as it looks at the names first", "Name a folder with -C DIR.");
  }
  let top: string | undefined;
  const look: Consume = (entry) => {
    const parts = tidyPath(truePath(entry)).split("/");
    if (parts[0] === "" || parts.includes("..")) return;
    top ??= parts[0];
    if (top !== parts[0]) throw new Loose();
  };
  const reader = await openCursor(archive, { ...options, onWarning: undefined });
  try {
    await transfer(reader, look, { ...options, links: "listed" });
  } catch (error) {
    if (error instanceof Loose) return folderOf(reader.opening.context.name || "archive", options.registry);
    // The extraction stops at the same damage, and tells of it. A failure to read may not come again.
    if (!(error instanceof ArchiveError) || (error.code === "io" && errorCode(error.cause) !== "ENOENT")) throw error;
  }
  return undefined;
}
