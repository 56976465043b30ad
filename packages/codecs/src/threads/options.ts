import type { Limits, ReadContext } from "@raft-archive/core";

export interface DecodeOptions {
  limits: Limits;
  /** All cores if undefined. Unless it is 1, the source may be read ahead, even while the caller does not pull. */
  threads: number | undefined;
}

/** For a decoder that has its source to itself, and is closed if it is left early. */
export const decodeOptionsOf = ({ limits, options }: ReadContext): DecodeOptions => ({
  limits,
  threads: options.threads,
});
