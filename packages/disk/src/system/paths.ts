import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { ArchiveError, decodeText, encodeText } from "@raft-archive/core";
import { hasRawBytes, ioError } from "@raft-archive/core/internal";

/** Node takes a name that is not UTF-8 only as a Buffer. */
export function onDisk(path: string): string | Buffer {
  return hasRawBytes(path) ? Buffer.from(encodeText(path)) : path;
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Unfinished files of this process start with this. */
export const TEMPORARY_PREFIX: string = `.raft-tmp-${process.pid}-`;

export const LOCK_SUFFIX = ".raft-lock";

/** Files of this name are always created exclusively, so it need not be hard to guess. */
export function temporaryName(): string {
  return TEMPORARY_PREFIX + Math.floor(Math.random() * 2 ** 30).toString(36);
}

/**
 * For whatever may be a pipe. Node 20 keeps the last plain stat in a buffer that its module loader also reads, and after
 * a pipe's it stops following links in node_modules. BigInt stats have their own buffer.
 */
export function statusOf(place: string | number): fs.BigIntStats {
  return typeof place === "number"
    ? fs.fstatSync(place, { bigint: true })
    : fs.statSync(onDisk(place), { bigint: true });
}

/** False also if the system will not say. */
export function isDirectory(location: string): boolean {
  try {
    return statusOf(location).isDirectory();
  } catch {
    return false;
  }
}

/** What a directory holds, in the order of the names' bytes. */
export function sortedNames(location: string): string[] {
  const names = fs.readdirSync(onDisk(location));
  // Plain ASCII sorts as its bytes do and needs no second look.
  if (!names.some((name) => /[^\0-\x7f]/.test(name))) return names.sort();
  return fs.readdirSync(onDisk(location), "buffer").sort(Buffer.compare).map(decodeText);
}

export function identityOf(stats: fs.BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

/**
 * Unlike `path.resolve` and `path.join`, this leaves "." and ".." for the system to follow, which matters after a symbolic
 * link. The result is absolute.
 */
export function pathFrom(directory: string, name: string): string {
  if (path.isAbsolute(name)) return name;
  // "C:name" starts from that drive's own current directory.
  if (path.parse(name).root) return path.resolve(name);
  if (directory !== ".") return pathFrom(".", directory) + path.sep + name;
  return name === "." ? currentDirectory() : currentDirectory() + path.sep + name;
}

/** `process.cwd()` spoils the bytes that are not UTF-8. */
function currentDirectory(): string {
  try {
    const directory = process.cwd();
    return directory.includes("\ufffd") ? realPath(".") : directory;
  } catch (error) {
    throw ioError("find the current directory", error);
  }
}

/** The plain `fs.realpathSync` folds ".." before it looks at the disk. */
export function realPath(location: string): string {
  return decodeText(fs.realpathSync.native(onDisk(location), "buffer"));
}

/** As many as Linux follows. */
export const MOST_LINKS = 40;

/** Where `location` leads, if it is a symbolic link: the name that writing to it would create or change. */
export function endOfLinks(location: string): string {
  let end = pathFrom(".", location);
  for (let count = 0; count < MOST_LINKS; count++) {
    if (!fs.lstatSync(onDisk(end), { bigint: true, throwIfNoEntry: false })?.isSymbolicLink()) return end;
    end = pathFrom(path.dirname(end), decodeText(fs.readlinkSync(onDisk(end), "buffer")));
  }
  throw new Error("too many symbolic links");
}

/** For a temporary file. Whatever made it needless matters more than a failure to remove it. */
export function removeQuietly(location: string): void {
  try {
    fs.unlinkSync(onDisk(location));
  } catch {
    // It was never made, or has its final name by now.
  }
}

const WEB_ADDRESS = /^https?:\/\//i;

/** The path that a location names, or undefined for a web address. */
export function pathOf(location: string | URL): string | undefined {
  if (WEB_ADDRESS.test(String(location))) return undefined;
  if (typeof location === "string" && !location.startsWith("file://")) return location;
  try {
    return fileURLToPath(location);
  } catch (cause) {
    throw new ArchiveError("usage", "a URL must be an http, https or local file URL", { cause });
  }
}
