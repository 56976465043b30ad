import { ArchiveError } from "@raft-archive/core";
import { tidyPath } from "@raft-archive/core/internal";
import { host } from "../system/host.ts";

const UPWARDS = /(^|\/)\.\.(\/|$)/;
const DRIVE = /^[a-z]:([/\\]|$)/i;

export function refuse(reason: string): ArchiveError {
  return new ArchiveError("unsafe-path", `refused as unsafe: ${reason}`);
}

/** The name as a path below the destination, which is itself "". Throws if the name could lead anywhere else. */
export function relativePath(name: string, what = "the path"): string {
  if (name.includes("..") && UPWARDS.test(name)) throw refuse(`${what} contains ".."`);
  if (DRIVE.test(name)) throw refuse(`${what} starts with a drive letter`);
  if (name.includes("\0")) throw refuse(`${what} contains a NUL byte`);
  const path = tidyPath(name);
  if (host.forbids(path)) throw refuse(`Windows forbids ${what}`);
  return path;
}

export function joinPath(directory: string, name: string): string {
  return directory && name ? `${directory}/${name}` : directory || name;
}

/** A path's last part. */
export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
