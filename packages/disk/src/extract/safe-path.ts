import { ArchiveError } from "@raft-archive/core";
import { tidyPath } from "@raft-archive/core/internal";

const UPWARDS = /(^|\/)\.\.(\/|$)/;
const DRIVE = /^[a-z]:([/\\]|$)/i;
const FORBIDDEN_ON_WINDOWS =
  /[\0-\x1f<>:"|?*\\]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.[^/]*)?(\/|$)/i;

export function refuse(reason: string): ArchiveError {
  return new ArchiveError("unsafe-path", `refused as unsafe: ${reason}`);
}

/** The name as a path below the destination, which is itself "". Throws if the name could lead anywhere else. */
export function relativePath(name: string, what = "the path", platform: string = process.platform): string {
  if (name.includes("..") && UPWARDS.test(name)) throw refuse(`${what} contains ".."`);
  if (DRIVE.test(name)) throw refuse(`${what} starts with a drive letter`);
  if (name.includes("\0")) throw refuse(`${what} contains a NUL byte`);
  const path = tidyPath(name);
  if (platform === "win32" && FORBIDDEN_ON_WINDOWS.test(path)) throw refuse(`Windows forbids ${what}`);
  return path;
}
