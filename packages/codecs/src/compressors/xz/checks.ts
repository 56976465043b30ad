import { ArchiveError } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { crc32 } from "../../checksums/crc32/index.ts";
import { loadCrc64 } from "../../checksums/crc64/index.ts";
import { uint32Bytes } from "../../machinery/numbers/index.ts";

const NO_CHECK = 0x00;
const CRC32_CHECK = 0x01;
export const CRC64_CHECK = 0x04;
const SHA256_CHECK = 0x0a;

export interface Check {
  update(bytes: Uint8Array): unknown;
  /** The bytes as a block stores them. */
  digest(): Uint8Array;
}

/** Returns what starts a block's check, for the kind that a stream's header names. */
export async function loadCheck(kind: number): Promise<() => Check> {
  if (kind === NO_CHECK) return () => ({ update() {}, digest: () => NO_BYTES });
  if (kind === CRC32_CHECK) return () => runningCheck(crc32, uint32Bytes);
  if (kind === CRC64_CHECK) {
    const crc64 = await loadCrc64();
    return () => runningCheck(crc64, (bytes) => bytes);
  }
  if (kind !== SHA256_CHECK) throw new ArchiveError("unsupported", `xz integrity check ${kind} is not supported`);
  const { createHash } = await import("../../ciphers/crypto/index.ts");
  return () => createHash("sha256");
}

function runningCheck<Sum>(add: (bytes: Uint8Array, previous?: Sum) => Sum, bytesOf: (sum: Sum) => Uint8Array): Check {
  let sum = add(NO_BYTES);
  return {
    update(bytes) {
      sum = add(bytes, sum);
    },
    digest: () => bytesOf(sum),
  };
}
