// Wrappers that pass chunks on, and throw after the last if a checksum does not match.
import { ArchiveError, type Chunks } from "@raft-archive/core";

interface RunningDigest {
  update(chunk: Uint8Array): unknown;
  digest(): Uint8Array;
}

export function checksumMismatch(subject = "the content", offset?: number): ArchiveError {
  return new ArchiveError("checksum", `checksum mismatch: ${subject} is damaged`, { offset });
}

/** For a checksum that is a number and starts at 0, such as a CRC. */
export async function* verifySum(
  chunks: Chunks,
  add: (chunk: Uint8Array, sum: number) => number,
  expected: number | undefined,
): AsyncGenerator<Uint8Array> {
  let sum = 0;
  for await (const chunk of chunks) {
    sum = add(chunk, sum);
    yield chunk;
  }
  if (expected !== undefined && sum !== expected) throw checksumMismatch();
}

export async function* verifyDigest(
  chunks: Chunks,
  hash: RunningDigest,
  isExpected: (digest: Uint8Array) => boolean,
  subject?: string,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
  if (!isExpected(hash.digest())) throw checksumMismatch(subject);
}
