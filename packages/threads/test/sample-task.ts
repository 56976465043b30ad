import { threadId } from "node:worker_threads";
import { ArchiveError } from "@raft-archive/core";

export const whereAmI = () => threadId;

export const reversed = (bytes) => ({ parts: [bytes.toReversed()], behind: bytes.buffer.byteLength });

export function fill(bytes, value) {
  bytes.fill(value);
}

export function refuse() {
  throw new ArchiveError("corrupt", "a bad block", { offset: 7, hint: "Fetch it again." });
}

/** Goes wrong in the named way on any thread but `home`. */
export function misbehave(home, how) {
  if (threadId === home) return "done at home";
  if (how === "exits") process.exit(1);
  if (how === "throws") throw new RangeError("Array buffer allocation failed");
  if (how === "returns what cannot be sent") return () => {};
  for (;;);
}

export function createCounter(total) {
  return { add: (amount) => (total += amount), misbehave };
}
