import type { DeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import type { WriteContext } from "@raft-archive/core";
import type { Backlog } from "./backlog.ts";
import type { Container } from "./container.ts";

/** What the members of one archive share. */
export interface Workshop {
  container: Container;
  backlog: Backlog;
  engine: DeflateEngine;
  level: number;
  context: WriteContext;
}

/**
 * How content is to be packed: by the method that its entry names, by whichever is "smaller", or "uncompressed",
 * which is stored unless some reader would refuse that.
 */
export type Wish = "stored" | "deflate" | "smaller" | "uncompressed";

export function isCompressing(wish: Wish): wish is "deflate" | "smaller" {
  return wish === "deflate" || wish === "smaller";
}
