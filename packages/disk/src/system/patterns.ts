import type { SelectOptions } from "@raft-archive/core";
import { host } from "./host.ts";

/** The options with their patterns as core reads them, however this system's users separate directories. */
export function withHostPatterns<Options extends SelectOptions>(options: Options): Options {
  const { include = [], exclude = [] } = options;
  return { ...options, include: [include].flat().map(host.patternOf), exclude: [exclude].flat().map(host.patternOf) };
}
