import { ArchiveError } from "../base/errors.ts";
import { tidyPath } from "./entry.ts";

const UPWARDS = /(^|\/)\.\.(\/|$)/;
const DRIVE = /^[a-z]:([/\\]|$)/i;

export function refuse(reason: string): ArchiveError {
  return new ArchiveError("unsafe-path", `refused as unsafe: ${reason}`);
}

/**
 * The name as a path below a destination, which is itself "". Throws if the name could lead anywhere else, or if the
 * system `forbids` it.
 */
export function safePath(name: string, forbids?: (path: string) => boolean, what = "the path"): string {
  if (name.includes("..") && UPWARDS.test(name)) throw refuse(`${what} contains ".."`);
  if (name.includes("\0")) throw refuse(`${what} contains a NUL byte`);
  if (DRIVE.test(name)) throw refuse(`${what} starts with a drive letter`);
  const path = tidyPath(name);
  if (forbids?.(path)) throw refuse(`Windows forbids ${what}`);
  return path;
}
