import { crc16 } from "@raft-archive/codecs/checksums/crc16";
import { ArchiveError, type Chunks, type Source } from "@raft-archive/core";
import { inArchiveTerms, verifySum } from "@raft-archive/kit";
import type { Header } from "./header.ts";

const STORED_METHODS = ["lh0", "lz4", "pm0"];

// lh4 looks back half as far as lh5, but its tables are the same.
const WINDOW_BITS: Readonly<Record<string, number>> = { lh4: 13, lh5: 13, lh6: 15, lh7: 16 };

/** Decodes and verifies one file. `data` holds its stored bytes and no more. */
export function readContent(data: Source, header: Header): Chunks {
  return verifySum(decode(data, header), crc16, header.crc);
}

async function* decode(data: Source, { method, size, storedSize }: Header): AsyncGenerator<Uint8Array> {
  if (STORED_METHODS.includes(method)) {
    if (storedSize !== size) throw new ArchiveError("corrupt", "the header is damaged: a stored file has two sizes");
    return yield* data.chunks();
  }
  const windowBits = WINDOW_BITS[method];
  if (!windowBits) throw new ArchiveError("unsupported", `the compression method -${method}- is not supported`);
  const { decodeLzh } = await import("@raft-archive/codecs/decompressors/lzh");
  try {
    yield* decodeLzh(data, { windowBits, size });
  } catch (error) {
    // If all the stored bytes were there, it is not the archive that is cut short.
    throw data.failure ? error : inArchiveTerms(error);
  }
}
