import { type MaybePromise, run, type Steps } from "../base/driver.ts";

/** Bytes of known length that can be read at any position. */
export interface RandomAccess {
  readonly size: number;
  /** Returns exactly `length` bytes. It is never asked for any past `size`. */
  readAt(position: number, length: number): MaybePromise<Uint8Array>;
}

/** Random access as the engine does it: the reader brings the buffer, so no bytes are ever shared or on loan. */
export interface Seekable {
  readonly size: number;
  /** Fills all of `buffer`. Calls may overlap. */
  readInto(buffer: Uint8Array, position: number): MaybePromise<void>;
}

export function seekableOf(file: Uint8Array | RandomAccess | Seekable): Seekable {
  if (file instanceof Uint8Array) {
    return { size: file.length, readInto: (buffer, at) => buffer.set(file.subarray(at, at + buffer.length)) };
  }
  if ("readInto" in file) return file;
  // Each answer may lie in the same buffer, so it is copied before the next is asked for.
  let queue: Promise<unknown> = Promise.resolve();
  return {
    size: file.size,
    readInto(buffer, position) {
      const read = queue.then(async () => {
        const bytes = await file.readAt(position, buffer.length);
        if (bytes.length !== buffer.length) throw new Error(`it gave ${bytes.length} of ${buffer.length} bytes`);
        buffer.set(bytes);
      });
      queue = read.catch(() => {});
      return read;
    },
  };
}

/** Several files read as one. */
export function joinVolumes(volumes: readonly Seekable[]): Seekable {
  function* readInto(buffer: Uint8Array, position: number): Steps {
    let start = -position;
    for (const volume of volumes) {
      const part = buffer.subarray(Math.max(start, 0), Math.max(start + volume.size, 0));
      if (part.length > 0) yield volume.readInto(part, Math.max(-start, 0));
      start += volume.size;
    }
  }
  const size = volumes.reduce((total, volume) => total + volume.size, 0);
  return { size, readInto: (buffer, position) => run(readInto(buffer, position)) };
}
