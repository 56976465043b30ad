import fs from "node:fs";
import path from "node:path";
import {
  ioError,
  type OpenInput,
  type Operation,
  openStream,
  readStream,
  type Seekable,
} from "@raft-archive/core/internal";
import { host } from "../system/host.ts";
import { onDisk, pathFrom, statusOf } from "../system/paths.ts";
import { OpenFile, readSequentially } from "./descriptors.ts";

/** The caller's descriptor is read from where it stands, and stays open. */
export function openDescriptorInput(file: { fd: number }, operation: Operation): OpenInput {
  return { data: readStream(openStream(readSequentially(file)), operation, { what: "the input", text: false }) };
}

export async function openFileInput(location: string, operation: Operation): Promise<OpenInput> {
  const { file, stats } = await openFile(location, operation);
  const name = path.basename(location);
  if (stats.isFIFO()) return { data: await readPipe(file, operation), name };
  if (!stats.isFile()) return { ...openDescriptorInput(file, operation), name };
  const opened = new Map<string, Seekable>();
  const openSibling = async (sibling: string): Promise<Seekable | undefined> => {
    const siblingPath = pathFrom(path.dirname(location), sibling);
    if (!opened.has(sibling) && fs.statSync(onDisk(siblingPath), { throwIfNoEntry: false })?.isFile()) {
      opened.set(sibling, (await openFile(siblingPath, operation)).file);
    }
    return opened.get(sibling);
  };
  const mode = host.hasOwners ? Number(stats.mode) & 0o777 : undefined;
  return { data: file, name, mtime: stats.mtime, mode, openSibling };
}

/** As a socket, a pipe can be given up while it is silent. A plain read would hold the process until it spoke. */
async function readPipe(file: OpenFile, operation: Operation): Promise<AsyncIterable<Uint8Array>> {
  const { Socket } = await import("node:net");
  const stream = openStream(new Socket({ fd: file.handOver(), readable: true, writable: false }));
  operation.defer(() => stream.close());
  return readStream(stream, operation, { what: "the input", text: false });
}

async function openFile(location: string, operation: Operation): Promise<{ file: OpenFile; stats: fs.BigIntStats }> {
  try {
    const stats = statusOf(location);
    if (stats.isDirectory()) throw new Error("it is a directory");
    // Opening a named pipe waits for its writer.
    const fd = stats.isFile() ? fs.openSync(onDisk(location), "r") : await openLater(location, "r");
    const file = new OpenFile(fd, Number(stats.size), `"${location}"`);
    operation.defer(() => file.close());
    return { file, stats };
  } catch (error) {
    throw ioError(`open "${location}"`, error);
  }
}

export function openLater(location: string, flags: string | number): Promise<number> {
  return new Promise((resolve, reject) => {
    fs.open(onDisk(location), flags, (error, fd) => (error ? reject(error) : resolve(fd)));
  });
}

/** The size of a regular file, or undefined for anything else. */
export function sizeOfFile(location: string): number | undefined {
  try {
    const stats = statusOf(location);
    return stats.isFile() ? Number(stats.size) : undefined;
  } catch (error) {
    throw ioError(`open "${location}"`, error);
  }
}
