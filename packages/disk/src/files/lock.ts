import fs from "node:fs";
import { ArchiveError } from "@raft-archive/core";
import { host } from "../system/host.ts";
import { endOfLinks, errorCode, LOCK_SUFFIX, onDisk, removeQuietly } from "../system/paths.ts";

/** Keeps two calls from changing one archive at once. Returns the function that unlocks, once. */
export function lock(archive: string): () => void {
  let name: string | undefined;
  try {
    name = endOfLinks(archive) + LOCK_SUFFIX;
    fs.writeFileSync(onDisk(name), "", { flag: "wx" });
  } catch (error) {
    // A missing archive is reported on opening it, and a directory that takes no new file cannot have a lock.
    if (errorCode(error) !== "EEXIST") return () => {};
    throw new ArchiveError("io", `"${archive}" is being appended to or updated`, {
      cause: error,
      hint: `If that was killed, remove ${host.quote(name ?? "")}. ${recoveryHint(archive)}`,
    });
  }
  return () => {
    if (name) removeQuietly(name);
    name = undefined;
  };
}

export function recoveryHint(archive: string): string {
  const operand = host.quote(archive.startsWith("-") ? `./${archive}` : archive);
  return `A killed append leaves half an entry. This recovers all the whole ones: raft extract ${operand} -C recovered`;
}
