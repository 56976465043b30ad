import fs from "node:fs";
import os from "node:os";
import { ArchiveError } from "@raft-archive/core";
import { ioError } from "@raft-archive/core/internal";
import { atExit } from "../system/at-exit.ts";
import { host } from "../system/host.ts";
import { endOfLinks, errorCode, LOCK_SUFFIX, onDisk, removeQuietly } from "../system/paths.ts";

/** Keeps two calls from changing one archive at once. Returns the function that unlocks, once. */
export function lock(archive: string): () => void {
  let [name, fd] = ["", 0];
  try {
    name = endOfLinks(archive) + LOCK_SUFFIX;
    removeIfStale(name);
    fd = fs.openSync(onDisk(name), "wx");
  } catch (error) {
    // A missing archive is reported on opening it, and a directory that takes no new file cannot have a lock.
    if (errorCode(error) !== "EEXIST") return () => {};
    throw new ArchiveError("io", `"${archive}" is being appended to or updated`, {
      cause: error,
      hint: `If that was killed, remove ${host.quote(name)}. ${recoveryHint(archive)}`,
    });
  }
  sign(fd, name);
  let isHeld = true;
  const unlock = (): void => {
    if (isHeld) removeQuietly(name);
    isHeld = false;
    forget();
  };
  const forget = atExit(unlock);
  return unlock;
}

/** A lock that names no process would never be taken over. */
function sign(fd: number, name: string): void {
  try {
    try {
      fs.writeFileSync(fd, `${process.pid} ${placeOfProcess()}\n`);
    } finally {
      fs.closeSync(fd);
    }
  } catch (error) {
    removeQuietly(name);
    throw ioError(`write "${name}"`, error);
  }
}

/** Where a process's number means that process. Containers can share a host's name and a disk, but not those numbers. */
function placeOfProcess(): string {
  const attempt = (ask: () => string): string => {
    try {
      return ask();
    } catch {
      return "";
    }
  };
  return `${attempt(os.hostname)} ${attempt(() => fs.readlinkSync("/proc/self/ns/pid"))}`;
}

/** A lock from another machine, or one that names no process, is taken to be in use. */
function removeIfStale(name: string): void {
  const owner = ownerOf(name);
  const [, pid, place] = /^([1-9]\d*) (.*)\n$/.exec(owner) ?? [];
  if (!pid || place !== placeOfProcess() || isRunning(Number(pid))) return;
  // Of several that find it stale only one may remove it, or the second would remove the first one's new lock.
  const turn = `${name}-${pid}${LOCK_SUFFIX}`;
  try {
    fs.writeFileSync(onDisk(turn), "", { flag: "wx" });
  } catch {
    return;
  }
  if (ownerOf(name) === owner) removeQuietly(name);
  removeQuietly(turn);
}

function ownerOf(name: string): string {
  try {
    return fs.readFileSync(onDisk(name), "utf8");
  } catch {
    return "";
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

export function recoveryHint(archive: string): string {
  const operand = host.quote(archive.startsWith("-") ? `./${archive}` : archive);
  return `A killed append leaves half an entry. This recovers all the whole ones: raft extract ${operand} -C recovered`;
}
