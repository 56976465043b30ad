import type { Pool } from "./job.ts";

/** Without Node's threads, all work is done on the calling one. */
export function coreCount(): number {
  return 1;
}

export const pool: Pool | undefined = undefined;
