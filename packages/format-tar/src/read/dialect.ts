import { TIME_KEYS } from "../block/keys.ts";
import type { DialectName } from "../holdings.ts";
import type { Extension } from "./extensions.ts";
import { variantOf } from "./header.ts";
import { textAt } from "./pax.ts";

/**
 * The dialect that writes this entry as it was written, and keeps all of those before it, which needed `known`.
 * Plain ustar is "tar", which adds records only at need.
 */
export function dialectFor(known: DialectName | undefined, block: Uint8Array, extension?: Extension): DialectName {
  if (known !== "pax" && extension?.local.length) return hasFineTimes(extension) ? "pax" : "tar";
  if (known && known !== "v7") return known;
  const variant = variantOf(block);
  return variant === "gnu" ? "gnutar" : variant === "v7" ? "v7" : "tar";
}

function hasFineTimes({ records }: Extension): boolean {
  const { atime, ctime, birthtime, mtime } = TIME_KEYS;
  return [atime, ctime, birthtime].some((key) => records.has(key)) || Boolean(textAt(records, mtime)?.includes("."));
}
