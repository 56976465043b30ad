// Finds a zip that does not start at the first byte: in a self-extractor, a browser extension or behind a script.
import { Source } from "@raft-archive/core";
import { bidAt, findEmbedded, programReach, uint16 } from "@raft-archive/kit";
import { LENGTH } from "./layout.ts";
import { findEndRecord, USUAL_REACH } from "./reading/directory/end-record.ts";

const SHORT_REACH = 1024 * 1024;
const HIGHEST_VERSION = 63;
const HIGHEST_METHOD = 99;
const LONGEST_LIKELY_NAME = 1024;

export async function bidOnEmbedded(source: Source, filtered: boolean): Promise<number> {
  const head = await source.peek(filtered ? SHORT_REACH : LENGTH.local);
  // Behind a filter the rival is a plain compressed file, which may well hold a zip's bytes somewhere in it.
  const whole = source.seekable ? source : filtered && head.length < SHORT_REACH ? new Source(head) : undefined;
  const record = whole && (await findEndRecord(whole, USUAL_REACH));
  if (record && (record.directorySize > 0 || record.end === whole.size)) {
    return bidAt((record.directoryStart ?? 0) - record.directoryOffset);
  }
  const reach = await programReach(source);
  if (filtered) return bidAt(await findArchive(source, reach));
  // A zip may follow anything at all, and a pipe has no end record to go by.
  return bidAt(await findArchive(source, source.seekable ? Math.max(reach, SHORT_REACH) : undefined));
}

/** How far ahead the first likely local header is. */
export function findArchive(source: Source, reach?: number): Promise<number | undefined> {
  return findEmbedded(source, { magic: "PK\x03\x04", isStart: isLikelyHeader }, reach);
}

/** A program that unpacks zips has the signature among its own constants, so the fields must make sense too. */
function isLikelyHeader(bytes: Uint8Array): boolean {
  const [version, method, nameLength] = [bytes[4], uint16(bytes, 8), uint16(bytes, 26)];
  const name = bytes.subarray(LENGTH.local, LENGTH.local + Math.min(nameLength, LONGEST_LIKELY_NAME));
  if (version > HIGHEST_VERSION || method > HIGHEST_METHOD) return false;
  return nameLength > 0 && name.length === nameLength && name.every((byte) => byte >= 0x20);
}
