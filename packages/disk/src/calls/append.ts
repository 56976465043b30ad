import fs from "node:fs";
import { ArchiveError, type OutputCallbacks, type WriteOptions } from "@raft-archive/core";
import { drain, ioError, openCursor, openWriter, type WithRegistry, type Writer } from "@raft-archive/core/internal";
import { OpenFile, writeFully } from "../files/descriptors.ts";
import { sizeOfFile } from "../files/file-input.ts";
import { lock, recoveryHint } from "../files/lock.ts";
import { atExit } from "../system/at-exit.ts";
import { onDisk, pathOf } from "../system/paths.ts";
import { checkExistence } from "../walk/operands.ts";
import { type CreateOptions, type CreateReport, packTrees } from "./create.ts";
import { rethrow } from "./open-tree.ts";

/** For `append`. */
export type AppendOptions = Omit<
  CreateOptions,
  "onError" | "filters" | "level" | "index" | "overwrite" | "blockSize" | "padLastBlock"
>;

// End markers and padding are far shorter than this.
const LONGEST_TAIL = 16 * 1024 * 1024;
// All that an archive of no entries holds besides them. It is written again.
const LONGEST_SIGNATURE = 16;

/** Adds files to an uncompressed archive in place. If anything fails, even one file, the archive is put back as it was. */
export async function append(
  archive: string,
  paths: string | readonly string[],
  options: AppendOptions & WithRegistry,
): Promise<CreateReport> {
  const operands = [paths].flat();
  checkExistence(operands, options.cwd);
  return packTrees(await openAppender(archive, options), archive, operands, { ...options, onError: rethrow });
}

/** A writer that carries on after the archive's last entry, and whose `abort` restores the old end. */
export async function openAppender(archive: string, options: WriteOptions & WithRegistry): Promise<Writer> {
  if (pathOf(archive) === undefined) throw new ArchiveError("usage", "a web address can be read but not appended to");
  const unlock = lock(archive);
  try {
    const { format, end } = await findEnd(archive, options);
    const settings = { ...options, format, filters: [], blockSize: undefined, padLastBlock: false };
    return await openWriter(overwriteTail(archive, end, unlock), settings, {
      appending: end !== undefined,
      fromDisk: true,
    });
  } catch (error) {
    unlock();
    if (error instanceof ArchiveError && error.code === "truncated") error.hint = recoveryHint(archive);
    throw error;
  }
}

/** Where the last entry ends, if there is one, and the format to carry on in. */
async function findEnd(
  archive: string,
  options: WriteOptions & WithRegistry,
): Promise<{ format: string; end?: number }> {
  const { registry, signal, limits } = options;
  const reader = await openCursor(archive, { registry, signal, limits });
  const format = registry.formats.find(({ name }) => name === reader.format);
  if (reader.filters.length > 0 || !format?.appendable) {
    await reader.close();
    const names = registry.formats.filter((one) => one.appendable && one.loadReader && one.bid).map(({ name }) => name);
    throw new ArchiveError("unsupported", `cannot append to ${[reader.format, ...reader.filters].join(" with ")}`, {
      hint: `Only uncompressed ${names.join(" and ")} archives can grow in place. Convert it first.`,
    });
  }
  const chosen = registry.formats.find(({ name }) => name === options.format) ?? format;
  if (
    options.format !== undefined &&
    !(chosen.name === options.format && chosen.appendable && chosen.blockSize === format.blockSize)
  ) {
    await reader.close();
    throw new ArchiveError("usage", `cannot append ${options.format} entries to a ${format.name} archive`);
  }
  await drain(reader);
  if (reader.operation.progress.inputSize !== (sizeOfFile(archive) ?? -1)) {
    throw new ArchiveError("unsupported", "cannot append to an archive that is in volumes or is not a regular file");
  }
  return { format: chosen.name, end: reader.end };
}

function overwriteTail(archive: string, end: number | undefined, unlock: () => void): OutputCallbacks {
  const start = end ?? 0;
  let file: OpenFile | undefined;
  let tail: Uint8Array | undefined;
  const cutAt = (size: number): void => file && fs.ftruncateSync(file.fd, size);
  const restore = (): void => {
    if (!file || !tail) return;
    // Cutting first frees the room that a full disk needs.
    cutAt(start + tail.length);
    writeFully(file.fd, tail, start);
  };
  const forget = atExit(restore);
  return {
    open() {
      try {
        const fd = fs.openSync(onDisk(archive), "r+");
        file = new OpenFile(fd, start, `"${archive}"`);
        const length = fs.fstatSync(fd).size - start;
        const bytes = length <= LONGEST_TAIL ? new Uint8Array(Math.max(length, 0)) : undefined;
        if (bytes) file.readInto(bytes, start);
        tail = bytes;
      } catch (error) {
        throw ioError(`open "${archive}"`, error);
      }
      const data = tail?.filter((byte) => byte !== 0 && byte !== 10);
      if (!data || data.length > (end === undefined ? LONGEST_SIGNATURE : 0)) {
        throw new ArchiveError("unsupported", "appending would overwrite data that follows the last entry", {
          hint: "Convert the archive first; --ignore-zeros reads joined ones.",
        });
      }
    },
    write: (bytes) => file?.append(bytes),
    close() {
      cutAt(file?.size ?? 0);
      forget();
    },
    abort: restore,
    free() {
      forget();
      try {
        file?.close();
      } finally {
        unlock();
      }
    },
  };
}
