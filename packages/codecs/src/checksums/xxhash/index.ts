import xxhash, { type XXHash, type XXHashAPI } from "xxhash-wasm";

// The library copies each update into WebAssembly memory, which never shrinks.
const LARGEST_UPDATE = 32 * 1024;

/** A running hash, of which zstd and lz4 both store 32 bits. */
export interface Checksum {
  update(bytes: Uint8Array): Checksum;
  /** The low 32 bits, unsigned. */
  digest(): number;
}

export interface XxHash {
  xxh32(): Checksum;
  xxh64(): Checksum;
}

let library: Promise<XXHashAPI> | undefined;

export async function loadXxHash(): Promise<XxHash> {
  library ??= xxhash();
  const { create32, create64 } = await library;
  return { xxh32: () => inSlices(create32()), xxh64: () => inSlices(create64()) };
}

function inSlices(hash: XXHash<number | bigint>): Checksum {
  return {
    update(bytes) {
      for (let at = 0; at < bytes.length; at += LARGEST_UPDATE) hash.update(bytes.subarray(at, at + LARGEST_UPDATE));
      return this;
    },
    digest: () => Number(BigInt.asUintN(32, BigInt(hash.digest()))),
  };
}
