import { loadSummer } from "../kernel.ts";

/** The CRC-64 of xz, as eight bytes with the lowest first. Pass the last result to continue over more bytes. */
export type Crc64 = (bytes: Uint8Array, previous?: Uint8Array) => Uint8Array;

export async function loadCrc64(): Promise<Crc64> {
  const summer = await loadSummer();
  const { HASH, addToCrc64 } = summer.exports;
  return (bytes, previous) => {
    const sum = previous?.slice() ?? new Uint8Array(8);
    summer.update(sum, bytes, (input, length) => addToCrc64(HASH.value, input, length));
    return sum;
  };
}
