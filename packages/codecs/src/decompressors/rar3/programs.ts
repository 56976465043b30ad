// A RAR 3 filter is a program for a virtual machine. RAR only ever wrote these six, so we know them by sight.

import { ArchiveError } from "@raft-archive/core";
import { crc32 } from "../../checksums/crc32/index.ts";
import { damaged } from "../rar/damaged.ts";
import type { Transform } from "../rar/filter-queue.ts";
import { deltaFilter, x86Filter } from "../rar/filters.ts";
import { audioFilter, imageFilter, restoreItaniumBranches } from "./filters.ts";

/** The machine's first registers hold the filter's settings. */
export type StandardFilter = (registers: readonly number[]) => Transform;

const MOST_CHANNELS = 1024;

const PROGRAMS: readonly { length: number; crc: number; filter: StandardFilter }[] = [
  { length: 53, crc: 0xad576887, filter: () => x86Filter({ jumps: false, wraps: false }) },
  { length: 57, crc: 0x3cd7e57e, filter: () => x86Filter({ jumps: true, wraps: false }) },
  { length: 120, crc: 0x3769893f, filter: () => restoreItaniumBranches },
  { length: 29, crc: 0x0e06077d, filter: ([channels]) => deltaFilter(within(channels, 1, MOST_CHANNELS)) },
  { length: 216, crc: 0xbc85e701, filter: ([channels]) => audioFilter(within(channels, 1, MOST_CHANNELS)) },
  {
    length: 149,
    crc: 0x1c2c5dc8,
    filter: ([upperLeft, firstRed]) => imageFilter(within(upperLeft, 3, 2 ** 30), within(firstRed, 0, 2)),
  },
];

export function recogniseProgram(program: Uint8Array): StandardFilter {
  const crc = crc32(program);
  const known = PROGRAMS.find((candidate) => candidate.length === program.length && candidate.crc === crc);
  if (known) return known.filter;
  throw new ArchiveError("unsupported", "a custom RAR 3 filter program is not supported: only the standard six are");
}

function within(setting: number, lowest: number, highest: number): number {
  if (setting < lowest || setting > highest) throw damaged("a filter has an impossible setting");
  return setting;
}
