import { loadSummer, type Summer } from "../kernel.ts";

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

export async function loadXxHash(): Promise<XxHash> {
  const summer = await loadSummer();
  return { xxh32: () => start(summer, 0), xxh64: () => start(summer, 1) };
}

function start(summer: Summer, isWide: number): Checksum {
  const { HASH_SIZE, startHash, addToHash, digest } = summer.exports;
  const state = new Uint8Array(HASH_SIZE.value);
  summer.withState(state, () => startHash(isWide));
  return {
    update(bytes) {
      summer.update(state, bytes, (input, length) => addToHash(isWide, input, length));
      return this;
    },
    digest: () => summer.withState(state, () => digest(isWide) >>> 0),
  };
}
