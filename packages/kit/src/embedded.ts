// Finds archives that stand behind a program. Every format searches equally far and bids on one scale, because an
// archive that is stored inside another must not be taken for the whole file.
import { hasMagic, type MaybePromise, type Source } from "@raft-archive/core";
import { findMagic } from "./bytes.ts";

/** How an archive's start is told from the copies of its magic that a program holds in order to look for it. */
export interface Trail {
  magic: string;
  /** Where in the archive the magic stands. */
  magicOffset?: number;
  /** `probe` holds the 4 KiB from `start` on, or what is left of the input. */
  isStart(probe: Uint8Array, start: number): MaybePromise<boolean>;
}

// DOS and Windows, ELF, a script, Mach-O in three forms, the Amiga, and a browser extension's header.
const PROGRAMS = [
  "MZ",
  "\x7fELF",
  "#!",
  "\xce\xfa\xed\xfe",
  "\xcf\xfa\xed\xfe",
  "\xca\xfe\xba\xbe",
  "\0\0\x03\xf3",
  "Cr24",
];
const LARGEST_PROGRAM = 32 * 1024 * 1024;

// A DOS .com program has no magic but mostly starts with a jump. So does a disk image, whose first sector is marked.
const JUMPS = ["\xeb", "\xe9"];
const LARGEST_COM_PROGRAM = 64 * 1024;
const SECTOR_SIZE = 512;
const BOOT_MARK = "\x55\xaa";

const FIRST_PEEK = 64 * 1024;
const PROBE_SIZE = 4096;
/** Real programs have a handful. */
const MOST_FALSE_LEADS = 10_000;
const HALF_BID_OFFSET = 1024 * 1024;

/** How long a program that `source` starts with could be; 0 if it starts with none. */
export async function programReach(source: Source): Promise<number> {
  const head = await source.peek(SECTOR_SIZE);
  if (PROGRAMS.some((magic) => hasMagic(head, magic))) return LARGEST_PROGRAM;
  const isDisk = hasMagic(head, BOOT_MARK, SECTOR_SIZE - BOOT_MARK.length);
  return !isDisk && JUMPS.some((magic) => hasMagic(head, magic)) ? LARGEST_COM_PROGRAM : 0;
}

/** How far ahead the first archive starts, if within `reach`. It consumes nothing. */
export async function findEmbedded(
  source: Source,
  { magic, magicOffset = 0, isStart }: Trail,
  reach: number = LARGEST_PROGRAM,
): Promise<number | undefined> {
  let falseLeads = 0;
  for (let from = 0, to = Math.min(FIRST_PEEK, reach); from < to; from = to, to = Math.min(to * 2, reach)) {
    const bytes = await source.peek(to + PROBE_SIZE);
    const searched = bytes.subarray(magicOffset, magicOffset + to + magic.length - 1);
    for (let at = findMagic(searched, magic, from); at >= 0; at = findMagic(searched, magic, at + 1)) {
      if (await isStart(bytes.subarray(at, at + PROBE_SIZE), at)) return at;
      if (++falseLeads === MOST_FALSE_LEADS) return undefined;
    }
    if (bytes.length <= to) break;
  }
  return undefined;
}

/** From 30 towards 10, and always less for a later start. */
export function bidAt(start: number | undefined): number {
  return start === undefined ? 0 : 10 + 20 / (1 + Math.max(start, 0) / HALF_BID_OFFSET);
}

/** A format's `bidFurther`. Its search is loaded only for an input that starts like a program. */
export function bidOnSelfExtractor(
  load: () => Promise<{ findArchive(source: Source, reach: number): Promise<number | undefined> }>,
): (source: Source) => Promise<number> {
  return async (source) => {
    const reach = await programReach(source);
    return reach > 0 ? bidAt(await (await load()).findArchive(source, reach)) : 0;
  };
}
