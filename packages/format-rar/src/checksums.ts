import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { createHmac } from "@raft-archive/codecs/ciphers/crypto";
import { ArchiveError, type Chunks } from "@raft-archive/core";
import { equalBytes, viewOf } from "@raft-archive/kit";
import type { Checksums } from "./headers.ts";
import { fold, type Key } from "./keys.ts";

const CRC_SIZE = 4;

/** Passes `chunks` on, and throws at their end unless they have the checksums that `stated` then returns. */
export async function* verified(
  chunks: Chunks,
  kinds: Checksums,
  stated: () => Promise<Checksums>,
  key: Key | undefined,
): AsyncGenerator<Uint8Array> {
  const blake = kinds.blake2sp && new (await import("@raft-archive/codecs/checksums/blake2sp")).Blake2sp();
  let crc = 0;
  for await (const chunk of chunks) {
    crc = crc32(chunk, crc);
    blake?.update(chunk);
    yield chunk;
  }
  const expected = await stated();
  const secret = expected.keyed ? key?.checksumKey : undefined;
  if (expected.crc32 !== undefined && expected.crc32 !== (secret ? keyedCrc(crc, secret) : crc)) throw mismatch("CRC");
  if (blake && expected.blake2sp) {
    const digest = secret ? keyed(blake.digest(), secret) : blake.digest();
    if (!equalBytes(digest, expected.blake2sp)) throw mismatch("BLAKE2sp checksum");
  }
}

function keyed(digest: Uint8Array, secret: Uint8Array): Uint8Array {
  return createHmac("sha256", secret).update(digest).digest();
}

function keyedCrc(crc: number, secret: Uint8Array): number {
  const bytes = new Uint8Array(CRC_SIZE);
  viewOf(bytes).setUint32(0, crc, true);
  return viewOf(fold(keyed(bytes, secret), CRC_SIZE)).getUint32(0, true);
}

function mismatch(kind: string): ArchiveError {
  return new ArchiveError("checksum", `the content is damaged: its ${kind} does not match`);
}
