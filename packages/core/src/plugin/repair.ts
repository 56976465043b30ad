import type { Chunks } from "../base/bytes.ts";

/** A size that a repair has counted again. */
export interface SizeChange {
  path: string;
  /** The number of the line that holds the size, from 1. */
  line: number;
  /** What stood there. Undefined for "?". */
  stated?: number;
  size: number;
}

/** What a format makes of an archive that was edited by hand. */
export interface Repair {
  changes: SizeChange[];
  /** False if `bytes` are the input's own. */
  isChanged: boolean;
  /** The mended archive, without its filters. */
  bytes: Chunks;
}
