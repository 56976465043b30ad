import fs from "node:fs";
import { ArchiveError } from "@raft-archive/core";
import { errorCode, LOCK_SUFFIX, onDisk } from "../system/paths.ts";

/** Keeps two appends from writing to the same place. Returns the function that unlocks, once. */
export function lock(archive: string): () => void {
  let name: string | undefined;
  try {
    name = fs.realpathSync(onDisk(archive)) + LOCK_SUFFIX;
    fs.closeSync(fs.openSync(onDisk(name), "wx"));
  } catch (error) {
    // A missing archive is reported on opening it, and a directory that takes no new file cannot have a lock.
    if (errorCode(error) !== "EEXIST") return () => {};
    throw new ArchiveError("io", `"${archive}" is being appended to`, {
      cause: error,
      hint: `If that append was killed, test the archive and remove its ${LOCK_SUFFIX} file.`,
    });
  }
  return () => {
    if (name) fs.rmSync(onDisk(name), { force: true });
    name = undefined;
  };
}
