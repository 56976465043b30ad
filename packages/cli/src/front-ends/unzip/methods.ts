import type { Member } from "@raft-archive/core/internal";
import { headerOf } from "./storage.ts";

interface MethodNames {
  /** In "unzip -v". */
  long: string;
  /** In zipinfo's listing. */
  short: string;
  /** What extracting is called. */
  verb: string;
}

const METHODS: Readonly<Record<string, readonly [long: string, short: string, verb?: string]>> = {
  stored: ["Stored", "stor"],
  deflate: ["Defl:#", "def#", "inflating"],
  deflate64: ["Def64#", "d64#", "inflating"],
  bzip2: ["BZip2", "bzp2", "bunzipping"],
  lzma: ["LZMA", "lzma"],
  ppmd: ["PPMd", "ppmd"],
  shrink: ["Shrunk", "shrk", "unshrinking"],
  implode: ["Implode", "impl", "exploding"],
};

/** Two bits of a member's flags tell how hard deflate tried: normal, maximum, fast or superfast. */
const EFFORTS = "NXFS";

/** Info-ZIP's names for how an entry is compressed. A format that states no method counts as stored. */
export function methodOf(origin: Member): MethodNames {
  const { compression = "stored" } = origin.entry;
  const [long, short, verb = "extracting"] = METHODS[compression] ?? [compression.slice(0, 7), compression.slice(0, 4)];
  const effort = EFFORTS[((headerOf(origin)?.flags ?? 0) >> 1) & 3];
  return { long: long.replace("#", effort), short: short.replace("#", effort), verb };
}

/** The start of the line that announces an entry, in Info-ZIP's columns. */
export const announcement = (verb: string, name: string): string => `${verb.padStart(11)}: ${padded(name)}  `;

export const padded = (name: string): string => name + " ".repeat(Math.max(22 - Buffer.byteLength(name), 0));
