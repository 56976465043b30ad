import fs from "node:fs";
import path from "node:path";
import { ArchiveError, type OutputCallbacks, type WriteOptions } from "@raft-archive/core";
import { ioError, type OpenOutput, systemCause } from "@raft-archive/core/internal";
import { atExit } from "../system/at-exit.ts";
import { host } from "../system/host.ts";
import { endOfLinks, onDisk, pathFrom, pathOf, removeQuietly, statusOf, temporaryName } from "../system/paths.ts";
import { OpenFile, writeSome } from "./descriptors.ts";
import { openLater } from "./file-input.ts";
import { adopt, type CopyAttributes, inherit, loadAttributeCopier } from "./inheritance.ts";

const STANDARD_OUTPUT = 1;

const isDevice = (stats: fs.BigIntStats): boolean => stats.isCharacterDevice() || stats.isBlockDevice();

export function alreadyExists(location: string): ArchiveError {
  return new ArchiveError("io", `"${location}" already exists`, {
    cause: systemCause("EEXIST"),
    hint: "Pass --overwrite (overwrite) to replace it.",
  });
}

/** The caller's descriptor is written where it stands, and stays open. */
export function openDescriptorOutput(fd: number): OpenOutput {
  let stats: fs.BigIntStats;
  try {
    stats = statusOf(fd);
  } catch (error) {
    throw ioError(`use file descriptor ${fd}`, error);
  }
  const kind = fd === STANDARD_OUTPUT ? "stdout" : isDevice(stats) ? "device" : stats.isFile() ? "file" : "stream";
  return {
    kind,
    isOurs: true,
    callbacks: { write: (bytes) => (stats.isFile() ? fs.writeSync(fd, bytes) : writeSome({ fd }, bytes)) },
  };
}

export interface OutputOptions extends WriteOptions {
  /** True if a file that is replaced hands on its ACL and extended attributes. */
  keepsAttributes?: boolean;
}

export async function openFileOutput(
  location: string,
  overwrite: boolean,
  { keepsAttributes, onWarning }: OutputOptions = {},
): Promise<OpenOutput> {
  if (location === "/dev/stdout") return openDescriptorOutput(STANDARD_OUTPUT);
  try {
    const old = whatIsReplaced(location, overwrite);
    if (old && !old.isFile()) {
      const file = new OpenFile(await openLater(location, fs.constants.O_WRONLY), 0, `"${location}"`);
      const callbacks = { write: (bytes: Uint8Array) => writeSome(file, bytes), free: () => file.close() };
      return { kind: isDevice(old) ? "device" : "stream", callbacks, isOurs: true };
    }
    const copyAttributes = old && keepsAttributes && host.hasOwners ? await loadAttributeCopier() : undefined;
    return atomicFile(location, overwrite, old && { stats: old, copyAttributes, onWarning });
  } catch (error) {
    throw ioError(`create "${location}"`, error);
  }
}

/** For a dry run: it fails where the real one would, and keeps nothing. */
export function imaginedOutput(place: unknown, overwrite = false): OpenOutput {
  const location = typeof place === "string" ? pathOf(place) : undefined;
  try {
    if (typeof place === "string" && location === undefined) throw new Error("a web address cannot be written");
    if (location !== undefined && whatIsReplaced(location, overwrite)?.isFile() !== false) {
      fs.accessSync(onDisk(path.dirname(endOfLinks(location))), fs.constants.W_OK);
    }
  } catch (error) {
    throw ioError(`create "${place}"`, error);
  }
  return { kind: "file", callbacks: { write() {} }, isOurs: true, amend() {} };
}

/** Throws if what is at `location` may not be written. */
function whatIsReplaced(location: string, overwrite: boolean): fs.BigIntStats | undefined {
  const old = fs.statSync(onDisk(location), { bigint: true, throwIfNoEntry: false });
  if (old?.isDirectory()) throw new Error("it is a directory");
  if (old?.isFile() && !overwrite) throw alreadyExists(location);
  if (old?.isFile() && host.hasOwners) fs.accessSync(onDisk(location), fs.constants.W_OK);
  return old;
}

/** The file that an output replaces. */
interface Predecessor extends Pick<WriteOptions, "onWarning"> {
  stats: fs.BigIntStats;
  copyAttributes?: CopyAttributes;
}

/** Writes beside the final name and moves into place on closing, so that a failure leaves the old file or none. */
function atomicFile(location: string, overwrite: boolean, old: Predecessor | undefined): OpenOutput {
  // Replacing a link's target keeps the link.
  const final = overwrite ? endOfLinks(location) : pathFrom(".", location);
  const temporary = pathFrom(path.dirname(final), temporaryName());
  // Private, until it has the owner, group and ACL that the old permissions were meant for.
  const permissions = old ? 0o600 : 0o666;
  const file = new OpenFile(fs.openSync(onDisk(temporary), "wx", permissions), 0, `"${location}"`);
  const forget = atExit(() => removeQuietly(temporary));
  let applyMode: (() => void) | undefined;
  const adoptMode: OpenOutput["adoptMode"] = (mode, gid) => {
    applyMode = () => adopt(file.fd, mode, gid, old !== undefined);
    // Before any content is written. A file that replaces another is private until it has inherited that one's rules.
    if (!old) applyMode();
  };
  const callbacks: OutputCallbacks = {
    write: (bytes) => file.append(bytes),
    close() {
      const lost = old ? inherit({ old: old.stats, from: final, to: temporary, fd: file.fd }, old.copyAttributes) : [];
      for (const what of lost) old?.onWarning?.({ code: "loss", message: `not kept of "${location}": ${what}` });
      if (old) applyMode?.();
      file.close();
      if (overwrite) return host.rename(temporary, final);
      try {
        // Unlike a rename, a link refuses to replace a file that appeared in the meantime.
        fs.linkSync(onDisk(temporary), onDisk(final));
      } catch {
        if (fs.lstatSync(onDisk(final), { throwIfNoEntry: false })) throw alreadyExists(location);
        host.rename(temporary, final);
      }
    },
    free() {
      try {
        file.close();
      } finally {
        forget();
        removeQuietly(temporary);
      }
    },
  };
  const amend: OpenOutput["amend"] = (position, bytes) => file.writeAt(position, bytes);
  return { kind: "file", callbacks, isOurs: true, amend, adoptMode: host.hasOwners ? adoptMode : undefined };
}
