import fs from "node:fs";
import os from "node:os";
import { ArchiveError } from "@raft-archive/core";
import { ioError, type Platform, type ScratchFile } from "@raft-archive/core/internal";
import { webPlatform } from "@raft-archive/http";
import { OpenFile } from "./files/descriptors.ts";
import { openDescriptorInput, openFileInput } from "./files/file-input.ts";
import { openDescriptorOutput, openFileOutput } from "./files/file-output.ts";
import { openStreamOutput } from "./files/stream-output.ts";
import { host } from "./system/host.ts";
import { onDisk, pathFrom, pathOf, removeQuietly, temporaryName } from "./system/paths.ts";

function createScratchFile(): ScratchFile {
  const location = pathFrom(os.tmpdir(), temporaryName());
  try {
    const file = new OpenFile(fs.openSync(onDisk(location), "wx+", 0o600), 0, `a temporary file in ${os.tmpdir()}`);
    // With no name, it is gone however the process ends.
    removeQuietly(location);
    return file;
  } catch (error) {
    throw ioError(`create a temporary file in ${os.tmpdir()}`, error);
  }
}

/** Paths, file descriptors, URLs, temporary files and legacy encodings, for a registry on Node. */
export const nodePlatform: Platform = {
  async openInput(location, operation, options) {
    if (typeof location === "number") return openDescriptorInput({ fd: location }, operation);
    const file = typeof location === "string" || location instanceof URL ? pathOf(location) : undefined;
    return file === undefined ? webPlatform.openInput(location, operation, options) : openFileInput(file, operation);
  },
  async openOutput(location, options) {
    if (typeof location === "number") return openDescriptorOutput(location);
    if (typeof location === "object" && "on" in location) return openStreamOutput(location);
    const file = pathOf(location);
    if (file === undefined) throw new ArchiveError("usage", "a web address can be read but not written");
    return openFileOutput(file, options.overwrite ?? false, options);
  },
  createScratchFile,
  forbids: (path) => host.forbids(path),
  loadFileSystemHost: async () => (await import("./files/file-system-host.ts")).fileSystemHost,
  async loadEncoding(name) {
    const { default: iconv } = await import("iconv-lite");
    return iconv.encodingExists(name) ? (bytes) => iconv.decode(Buffer.from(bytes), name) : undefined;
  },
};
