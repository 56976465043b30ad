// What passes between the calling thread and a worker.
import type { ArchiveError } from "@raft-archive/core";
import type { Job } from "./job.ts";

export type Request =
  | (Pick<Job, "kind" | "name" | "args"> & {
      task: number;
      /** Sent with a task's first job on this worker. */
      script?: string;
      session?: number;
    })
  | { kind: "release"; session: number };

/** One for each job, in order. */
export type Reply =
  | { result: unknown }
  | { error: Pick<ArchiveError, "code" | "message" | "entry" | "offset" | "hint"> }
  | { undone: string };

/** A copy of `value` with each Uint8Array in it, at any depth of arrays and plain objects, put through `change`. */
export function mapBytes<Value>(value: Value, change: (bytes: Uint8Array) => Uint8Array): Value {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return change(value) as Value;
  if (Array.isArray(value)) return value.map((item) => mapBytes(item, change)) as Value;
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  const copy = { ...value };
  for (const key in copy) copy[key] = mapBytes(copy[key], change);
  return copy;
}

/**
 * Readies a value for `postMessage`, which would copy the whole buffer behind each view. Shared bytes stay shared,
 * those that `mayMove` are moved, and of the others just the view is copied.
 */
export function forPosting<Value>(value: Value, mayMove: (bytes: Uint8Array) => boolean): [Value, ArrayBuffer[]] {
  const moved = new Set<ArrayBuffer>();
  const ready = mapBytes(value, (bytes) => {
    if (bytes.buffer instanceof SharedArrayBuffer) return bytes;
    const own = mayMove(bytes) ? bytes : new Uint8Array(bytes);
    moved.add(own.buffer as ArrayBuffer);
    return own;
  });
  return [ready, [...moved]];
}
