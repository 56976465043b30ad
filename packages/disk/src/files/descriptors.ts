import fs from "node:fs";
import { ioError, type Seekable } from "@raft-archive/core/internal";
import { errorCode } from "../system/paths.ts";

// Files are read and written synchronously: in the page cache that takes less time than a trip to the thread pool.
// Pipes and devices can stall, so they never are.

const PIPE_READ_SIZE = 1024 * 1024;
const RETRY_MS = 2;

/** Reads into `buffer` until it holds `enough` or the file ends, and returns the part that was filled. */
export function readFully(
  fd: number,
  buffer: Uint8Array,
  position: number,
  enough: number = buffer.length,
): Uint8Array {
  let filled = 0;
  let count: number;
  do {
    count = fs.readSync(fd, buffer, filled, buffer.length - filled, position + filled);
    filled += count;
  } while (count > 0 && filled < enough);
  return filled === buffer.length ? buffer : buffer.subarray(0, filled);
}

export function writeFully(fd: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(fd, bytes, done, bytes.length - done, position + done);
}

/** A descriptor that this library opened. Once closed it is never used, as its number may belong to another file. */
export class OpenFile implements Seekable {
  size: number;

  readonly #name: string;
  #fd: number | undefined;

  constructor(fd: number, size: number, name: string) {
    this.#fd = fd;
    this.size = size;
    this.#name = name;
  }

  get fd(): number {
    if (this.#fd === undefined) throw new Error("it is closed");
    return this.#fd;
  }

  readInto(buffer: Uint8Array, position: number): void {
    try {
      const bytes = readFully(this.fd, buffer, position);
      if (bytes.length < buffer.length) throw new Error("it became shorter while it was being read");
    } catch (error) {
      throw ioError(`read ${this.#name}`, error);
    }
  }

  append(bytes: Uint8Array): void {
    this.writeAt(this.size, bytes);
    this.size += bytes.length;
  }

  writeAt(position: number, bytes: Uint8Array): void {
    try {
      writeFully(this.fd, bytes, position);
    } catch (error) {
      throw ioError(`write ${this.#name}`, error);
    }
  }

  /** Gives the descriptor to a new owner, who closes it. */
  handOver(): number {
    const { fd } = this;
    this.#fd = undefined;
    return fd;
  }

  close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    try {
      if (fd !== undefined) fs.closeSync(fd);
    } catch (error) {
      throw ioError(`close ${this.#name}`, error);
    }
  }
}

/** For a file that was only read, or is being given up. The descriptor is gone whatever the system answers. */
export function closeQuietly(fd: number | undefined): void {
  try {
    if (fd !== undefined) fs.closeSync(fd);
  } catch {
    // Nothing of value is lost.
  }
}

type Done = (error: Error | null, count: number) => void;

/** A descriptor that someone else made non-blocking answers EAGAIN, and Node has no way to wait on it. */
async function untilReady(attempt: (done: Done) => void): Promise<number> {
  for (;;) {
    try {
      return await new Promise((resolve, reject) =>
        attempt((error, count) => (error ? reject(error) : resolve(count))),
      );
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

export async function* readSequentially(file: { fd: number }): AsyncGenerator<Uint8Array> {
  // A tape drops what does not fit into one read, so the buffer is large.
  const buffer = Buffer.allocUnsafe(PIPE_READ_SIZE);
  for (;;) {
    const count = await untilReady((done) => fs.read(file.fd, buffer, 0, buffer.length, null, done));
    if (count === 0) return;
    yield buffer.subarray(0, count);
  }
}

/** Returns how many bytes were taken. */
export function writeSome(file: { fd: number }, bytes: Uint8Array): Promise<number> {
  return untilReady((done) => fs.write(file.fd, bytes, 0, bytes.length, null, done));
}
