import type { Source } from "@raft-archive/core";
import { findEmbedded } from "@raft-archive/kit";
import { SIGNATURE } from "./layout.ts";
import { isIntact, START_HEADER_SIZE } from "./start-header.ts";

export function findArchive(source: Source, reach?: number): Promise<number | undefined> {
  const isStart = (probe: Uint8Array): boolean => isIntact(probe.subarray(0, START_HEADER_SIZE));
  return findEmbedded(source, { magic: SIGNATURE, isStart }, reach);
}
