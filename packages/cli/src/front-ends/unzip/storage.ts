// How an entry lies in its archive. Only zip has much to say of that.

import { encodeText } from "@raft-archive/core";
import type { Member } from "@raft-archive/core/internal";

/** The part of a zip's central header that listings show. */
interface ZipHeader {
  host: number;
  version?: number;
  flags: number;
  crc: number;
  compressedSize: number;
  internalAttributes?: number;
  fields: readonly unknown[];
}

export interface Sizes {
  size: number;
  packed: number;
}

const ENCRYPTED = 1;
const TEXT = 1;
const ENCRYPTION_HEADER = 12;

export function headerOf(origin: Member): ZipHeader | undefined {
  return (origin.packed?.packing as { header?: ZipHeader } | undefined)?.header;
}

export const isEncrypted = (origin: Member): boolean => Boolean((headerOf(origin)?.flags ?? 0) & ENCRYPTED);

export const isMarkedAsText = (origin: Member): boolean => Boolean((headerOf(origin)?.internalAttributes ?? 0) & TEXT);

/** Outside zip, nothing is packed on its own, and some sizes are found only by reading. */
export async function sizesOf(origin: Member): Promise<Sizes> {
  let size =
    origin.entry.type === "symlink" ? encodeText(origin.entry.linkTarget ?? "").length : (origin.entry.size ?? 0);
  if (origin.entry.type === "file" && origin.entry.size === undefined)
    for await (const chunk of origin.open(true)) size += chunk.length;
  const packed = headerOf(origin)?.compressedSize ?? size;
  return { size, packed: isEncrypted(origin) ? packed - ENCRYPTION_HEADER : packed };
}

/** The share that compression saved, in thousandths. */
export function saving({ size, packed }: Sizes): number {
  return size === 0 ? 0 : Math.sign(size - packed) * Math.round((1000 * Math.abs(size - packed)) / size);
}
