import { ArchiveError, DEFAULT_LIMITS, Source } from "@raft-archive/core";
import { findEmbedded, viewOf } from "@raft-archive/kit";
import { readHeader, SHORTEST_HEADER } from "./header.ts";
import { LEVEL_OFFSET, METHOD_OFFSET, methodOf } from "./signature.ts";

export async function findArchive(source: Source, reach?: number): Promise<number | undefined> {
  // For each header that fails its checks, where it would end. If a good one starts there, it was real, and damaged.
  const startOfRunTo = new Map<number, number>();
  const firstOfRun = (start: number): number => startOfRunTo.get(start) ?? start;

  async function isStart(probe: Uint8Array, start: number): Promise<boolean> {
    if (!methodOf(probe) || probe.length < SHORTEST_HEADER) return false;
    if (await passesChecks(probe)) return true;
    startOfRunTo.set(start + statedSpan(probe), firstOfRun(start));
    return false;
  }

  const found = await findEmbedded(source, { magic: "-l", magicOffset: METHOD_OFFSET, isStart }, reach);
  return found === undefined ? undefined : firstOfRun(found);
}

/** The length of a header and its data, taken on trust. */
function statedSpan(bytes: Uint8Array): number {
  const header = viewOf(bytes);
  return (bytes[LEVEL_OFFSET] < 2 ? bytes[0] + 2 : header.getUint16(0, true)) + header.getUint32(7, true);
}

/** The program holds the methods' names too, so only a header that passes all its checks counts. */
async function passesChecks(bytes: Uint8Array): Promise<boolean> {
  try {
    return (await readHeader(new Source(bytes), DEFAULT_LIMITS)).checked;
  } catch (error) {
    if (error instanceof ArchiveError) return false;
    throw error;
  }
}
