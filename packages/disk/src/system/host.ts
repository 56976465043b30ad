// All that differs between Windows and the other systems. Tests exchange one for the other in `host`.
import fs from "node:fs";
import path from "node:path";
import { ArchiveError, decodeText, type EntryType } from "@raft-archive/core";
import { compileGlob, ioError } from "@raft-archive/core/internal";
import { errorCode, isDirectory, onDisk, sortedNames } from "./paths.ts";

export interface Host {
  /** Whether files have Unix owners and permissions. */
  hasOwners: boolean;
  /** Whether a symbolic link must say if it leads to a directory. */
  linksHaveTypes: boolean;
  /** Whether a hard link to a symbolic link names the link. Elsewhere it may name what that leads to. */
  linksSymlinks: boolean;
  /** The device from which to read what is typed, whatever standard input is. */
  keyboard: string;
  /** The permissions to store for a file of which the system says `mode`. */
  permissionsOf(mode: number, type: EntryType): number;
  /** Whether no file can have this path, which is relative and has "/" between its parts. */
  forbids(path: string): boolean;
  /** A path as it was typed, as its root, if any, and the rest, with "/" between the parts. */
  splitRoot(typed: string): [root: string, rest: string];
  /** A pattern as it was typed, with "/" between its parts. */
  patternOf(typed: string): string;
  /** The paths that an operand stands for, once the shell has done what it does. */
  expand(operand: string, locate: (path: string) => string): string[];
  /** A path as one word for the shell, in a command that a hint names. */
  quote(path: string): string;
  readLink(location: string): string;
  makeLink(target: string, location: string, leadsToDirectory: boolean): void;
  /** Gives a file another name, in place of any file that has it. */
  rename(from: string, to: string): void;
}

const PLAIN_WORD = /^[\w./-]+$/;

export const UNIX: Host = {
  hasOwners: true,
  linksHaveTypes: false,
  linksSymlinks: process.platform === "linux",
  keyboard: "/dev/tty",
  permissionsOf: (mode) => mode & 0o7777,
  forbids: () => false,
  splitRoot: (typed) => (typed.startsWith("/") ? ["/", typed.replace(/^\/+/, "")] : ["", typed]),
  patternOf: (typed) => typed,
  expand: (operand) => [operand],
  quote: (name) => (PLAIN_WORD.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`),
  readLink: (location) => decodeText(fs.readlinkSync(onDisk(location), "buffer")),
  makeLink(target, location) {
    try {
      fs.symlinkSync(onDisk(target), onDisk(location));
    } catch (error) {
      throw ioError("make the symbolic link", error);
    }
  },
  rename: (from, to) => fs.renameSync(onDisk(from), onDisk(to)),
};

const FORBIDDEN =
  /[\0-\x1f<>:"|?*\\]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.[^/]*)?(\/|$)/i;
const OWNER_MAY_WRITE = 0o200;
// A virus scanner or an indexer holds a new file for a moment.
const RENAME_PAUSES_MS = [0, 10, 20, 40, 80, 150, 300, 400];

export const WINDOWS: Host = {
  hasOwners: false,
  linksHaveTypes: true,
  linksSymlinks: false,
  keyboard: "\\\\.\\CONIN$",
  // All that Windows knows is whether a file is read-only. On a directory that mark means nothing.
  permissionsOf(mode, type) {
    if (type === "file") return mode & OWNER_MAY_WRITE ? 0o644 : 0o444;
    return type === "symlink" ? 0o777 : 0o755;
  },
  forbids: (name) => FORBIDDEN.test(name),
  splitRoot(typed) {
    const { root } = path.win32.parse(typed);
    return [root.replaceAll("\\", "/"), typed.slice(root.length).replaceAll("\\", "/").replace(/^\/+/, "")];
  },
  // Whoever escapes a closing bracket is writing escapes, as hardly a name starts with one.
  patternOf: (typed) => typed.replace(/\\[\]}]/.test(typed) ? /\\(?![[\]{}])/g : /\\/g, "/"),
  expand: expandWildcards,
  quote: (name) => (PLAIN_WORD.test(name) ? name : `"${name}"`),
  readLink: (location) => fs.readlinkSync(location).replaceAll("\\", "/"),
  makeLink(target, location, leadsToDirectory) {
    try {
      // Given no type, Node would look at the target, even on another machine.
      fs.symlinkSync(target.replaceAll("/", "\\"), location, leadsToDirectory ? "dir" : "file");
    } catch (cause) {
      if (errorCode(cause) !== "EPERM") throw ioError("make the symbolic link", cause);
      throw new ArchiveError("io", "cannot make a symbolic link without the privilege SeCreateSymbolicLinkPrivilege", {
        cause,
        hint: "Turn on Developer Mode, or run as an administrator.",
      });
    }
  },
  rename: renameStubbornly,
};

export const host: Host = { ...(process.platform === "win32" ? WINDOWS : UNIX) };

/** No name on Windows has a "*" or a "?", so they can only be wildcards. An operand that matches nothing stays. */
function expandWildcards(operand: string, locate: (path: string) => string): string[] {
  const [root, rest] = WINDOWS.splitRoot(operand);
  const [, head, part, tail] = /^((?:[^*?]*\/)?)([^/]*[*?][^/]*)(.*)$/s.exec(rest) ?? [];
  if (!part) return [operand];
  const directory = root + head;
  const location = locate(directory || ".");
  const names = isDirectory(location) ? sortedNames(location) : [];
  const found = names
    .filter((name) => part === "*.*" || matchesWildcards(part.toUpperCase(), name.toUpperCase()))
    .flatMap((name) => expandWildcards(directory + name + tail, locate))
    .filter((one) => !/[*?]/.test(one.slice(root.length)) && fs.lstatSync(locate(one), { throwIfNoEntry: false }));
  return found.length > 0 ? found : [operand];
}

function matchesWildcards(pattern: string, name: string): boolean {
  return compileGlob(pattern.replaceAll("[", "\\["))(name);
}

function renameStubbornly(from: string, to: string): void {
  let readOnlyMode: number | undefined;
  for (let attempt = 0; ; attempt++) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(errorCode(error) ?? "")) throw error;
      const old = fs.lstatSync(to, { throwIfNoEntry: false });
      if (old?.isDirectory() || attempt === RENAME_PAUSES_MS.length) {
        if (readOnlyMode !== undefined) fs.chmodSync(to, readOnlyMode);
        throw error;
      }
      // Windows takes a link to a directory for a directory, which no rename replaces.
      if (old?.isSymbolicLink()) fs.unlinkSync(to);
      else if (old && !(old.mode & OWNER_MAY_WRITE)) {
        readOnlyMode = old.mode;
        fs.chmodSync(to, old.mode | OWNER_MAY_WRITE);
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RENAME_PAUSES_MS[attempt]);
    }
  }
}
