// Two switches that make rare faults common. A test sets them on `globalThis`, so that they reach a built bundle too.
import type { Chunks } from "./bytes.ts";
import { flatten, iterate } from "./driver.ts";

interface Rehearsal {
  /** Overwrites each chunk as soon as it has expired, so that whoever kept it without a copy fails at once. */
  spoils?: boolean;
  /** Divides the sizes at which the engine changes its ways: the spool's memory, a block, a worker's start. */
  shrinks?: number;
}

const rehearsal = (): Rehearsal | undefined => (globalThis as { raftRehearsal?: Rehearsal }).raftRehearsal;

export const spoils = (): boolean => rehearsal()?.spoils === true;

export const threshold = (bytes: number): number => Math.ceil(bytes / (rehearsal()?.shrinks ?? 1));

/** Call with memory whose chunks have expired. */
export function expire(bytes: Uint8Array): void {
  if (spoils()) bytes.fill(0xdb);
}

/** The same chunks. In a rehearsal they are copies, each spoiled when the next is pulled, whatever their maker does. */
export function lent(chunks: Chunks): Chunks {
  return spoils() ? iterate(flatten(chunks, spoiling)) : chunks;
}

function* spoiling(chunk: Uint8Array): Generator<Uint8Array> {
  const copy = new Uint8Array(chunk);
  yield copy;
  expire(copy);
}
