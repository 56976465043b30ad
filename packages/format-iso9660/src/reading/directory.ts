import { ArchiveError, checkLimit, type ReadContext, type Source } from "@raft-archive/core";
import { equalBytes } from "@raft-archive/kit";
import { PARENT, RECORD_FLAG, SELF } from "../layout.ts";
import { type DirectoryRecord, readOwnRecord, readRecords, type Span } from "./records.ts";
import type { RockRidge, RockRidgeReader } from "./rock-ridge.ts";
import type { Volume } from "./volume.ts";

/** One name in a directory, gathered from all the records and fields that describe it. */
export interface Child {
  name: string;
  record: DirectoryRecord;
  rockRidge: RockRidge;
  /** A file over 4 GiB needs several. */
  extents: Span[];
}

export async function* readChildren(
  image: Source,
  volume: Volume,
  extensions: RockRidgeReader,
  directory: Span,
  context: ReadContext,
): AsyncGenerator<Child> {
  const { blockSize, fieldsOffset } = volume;
  let unfinished: Child | undefined;
  let isFirst = true;

  for await (const record of readRecords(image, directory, blockSize)) {
    const isDots = record.name.length === 1 && (record.name[0] === SELF || record.name[0] === PARENT);
    if (isFirst && !isDots) break;
    isFirst = false;
    if (isDots) continue;
    if (record.flags & RECORD_FLAG.associated) {
      context.warnOnce("resource-fork-skipped", "left out associated files, which are Macintosh resource forks");
      continue;
    }
    if (unfinished && !equalBytes(unfinished.record.name, record.name)) break;
    let child = unfinished;
    if (!child) {
      const rockRidge =
        fieldsOffset === undefined ? {} : await extensions.read(record.systemUse.subarray(fieldsOffset));
      const name = rockRidge.name ? context.decodeName(rockRidge.name) : plainName(record, volume, context);
      child = { name, record, rockRidge, extents: [] };
      if (rockRidge.movedTo !== undefined) {
        child.record = await readOwnRecord(image, rockRidge.movedTo * blockSize, blockSize);
      }
    }
    child.extents.push({ start: record.start, size: record.size });
    checkLimit(context.limits, "entries", child.extents.length);
    unfinished = record.flags & RECORD_FLAG.moreExtents ? child : undefined;
    if (!unfinished) yield child;
  }

  const details = { offset: directory.start };
  if (unfinished) throw new ArchiveError("corrupt", `the last extent of "${unfinished.name}" is missing`, details);
  if (isFirst) throw new ArchiveError("corrupt", 'a directory of the ISO image lacks its "." record', details);
}

/** Files end in ";1", their version. In the oldest names, the dot is there even with no extension. */
function plainName({ name, flags }: DirectoryRecord, { isJoliet }: Volume, context: ReadContext): string {
  const text = isJoliet ? decodeUtf16(name) : context.decodeName(name);
  if (flags & RECORD_FLAG.directory) return text;
  return text.replace(isJoliet ? /(?<=.);1$/s : /(?<=.)(\.?;1|\.)$/s, "");
}

function decodeUtf16(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at + 1 < bytes.length; at += 2) text += String.fromCharCode(bytes[at] * 256 + bytes[at + 1]);
  // Half of a pair would be mistaken for an escaped byte.
  return text.replace(/\p{Surrogate}/gu, "\ufffd");
}
