import { ArchiveError, type ReadContext, type Source } from "@raft-archive/core";
import { isAllZero } from "@raft-archive/core/contract";
import { bidOnHeader } from "../bid.ts";
import { isHeader } from "../block/checksum.ts";
import { BLOCK_SIZE, END_SIZE } from "../block/layout.ts";

// More than any tape's record. Past this the zeros are a blank device, not padding.
const LONGEST_PADDING = 4 * 1024 * 1024;
const READS_ON = "--ignore-zeros (ignoreZeros)";

/** Passes the end blocks and their padding. True if another archive follows and is to be read. */
export async function passEnd(source: Source, context: ReadContext, keepsRest: boolean): Promise<boolean> {
  const { ignoreZeros } = context.options;
  const start = source.position;
  let next = await source.peek(BLOCK_SIZE);
  while (next.length > 0 && isAllZero(next)) {
    source.consume(next.length);
    if (!ignoreZeros && source.position - start > LONGEST_PADDING) return false;
    await context.pace();
    next = await source.peek(BLOCK_SIZE);
  }
  const isWhole = source.position - start >= END_SIZE;
  if (next.length === 0) {
    if (!isWhole) context.warn("missing-end", "the archive lacks its two end blocks, and may have been cut short");
    return false;
  }
  // What follows the zeros is then held to be an archive, so that damage to it is an error.
  if (ignoreZeros && (!isWhole || bidOnHeader(next) > 0)) return true;
  if (isHeader(next)) {
    // Not certainly an archive: old versions of Ant pad the last record with what their buffer held before.
    context.warn("joined-archive", `another archive seems to follow the end of this one; ${READS_ON} reads on`);
  } else if (!isWhole) {
    const message = "a lone block of zeros ends the archive before more data; a header may have been wiped";
    context.warn("trailing-data", message);
  } else if (!keepsRest) context.warn("trailing-data", "data after the end of the archive was ignored");
  return false;
}

export function truncated(where: string, offset: number): ArchiveError {
  const hint = "The file may be an unfinished download or copy.";
  return new ArchiveError("truncated", `the input is truncated ${where}`, { offset, hint });
}
