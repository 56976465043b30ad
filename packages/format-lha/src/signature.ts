import { decodeLatin1 } from "@raft-archive/kit";

/** All header levels have the method at offset 2 and the level at offset 20. */
export const METHOD_OFFSET = 2;
export const LEVEL_OFFSET = 20;

/** The method, such as "lh5", of the header that `bytes` start with. Undefined if none is there. */
export function methodOf(bytes: Uint8Array): string | undefined {
  if (bytes[LEVEL_OFFSET] > 3) return undefined;
  return /^-(l[hz][0-9a-z]|pm[0-2])-$/.exec(decodeLatin1(bytes.subarray(METHOD_OFFSET, METHOD_OFFSET + 5)))?.[1];
}
