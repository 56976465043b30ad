import { decodeText, hasMagic } from "@raft-archive/core";

/** Windows tools save text with a byte-order mark, often as UTF-16. */
export function decodeAsSaved(bytes: Uint8Array): string {
  if (hasMagic(bytes, "\xff\xfe")) return new TextDecoder("utf-16le").decode(bytes);
  if (hasMagic(bytes, "\xfe\xff")) return new TextDecoder("utf-16be").decode(bytes);
  return decodeText(bytes).replace(/^\ufeff/, "");
}
