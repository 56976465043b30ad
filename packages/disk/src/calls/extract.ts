import { ArchiveError, type Input, type Losses, type ReadOptions, type SelectOptions } from "@raft-archive/core";
import { type Consume, openCursor, readEach, run, type WithRegistry } from "@raft-archive/core/internal";
import { Extractor, type ExtractorOperation, type ExtractorOptions, type PlaceOptions } from "../extract/extractor.ts";
import { errorCode, pathOf } from "../system/paths.ts";
import { withHostPatterns } from "../system/patterns.ts";
import { loadXattrs } from "../system/xattrs.ts";
import { type FailureOptions, Failures } from "./failures.ts";

/** For `extract`. */
export interface ExtractOptions extends ReadOptions, SelectOptions, PlaceOptions, FailureOptions {}

/** What `extract` made. */
export interface ExtractReport {
  format: string;
  filters: readonly string[];
  entries: number;
  /** Bytes of content. */
  bytes: number;
  failures: number;
  /** What was not restored. */
  losses: Losses;
}

/** Unpacks an archive into `destination`, which is created if missing. Nothing outside it is ever touched. */
export async function extract(
  input: Input,
  destination: string | URL,
  options: ExtractOptions & WithRegistry,
): Promise<ExtractReport> {
  const reader = await openCursor(input, { ...options, readsAll: !options.include?.length });
  const { format, filters, operation } = reader;
  const failures = new Failures(options);
  try {
    const root = destination instanceof URL ? pathOf(destination) : destination;
    if (typeof root !== "string") throw new ArchiveError("usage", "the destination must be a path or a file URL");
    const fill: Fill = (consume, onError) => readEach(reader, consume, onError, withHostPatterns(options));
    const { entries, losses } = await extractInto(root, options, operation, failures.add, fill);
    failures.throwIfUnheard();
    return { format, filters, entries, bytes: operation.progress.bytes, failures: failures.count, losses };
  } finally {
    await reader.close();
  }
}

/** Hands entries to `consume`, and the errors of those that fail to `onError`. */
export type Fill = (consume: Consume, onError: (error: ArchiveError) => void) => Promise<void>;

/** Puts what `fill` supplies into the directory `root`, and reports what could not be restored. */
export async function extractInto(
  root: string,
  options: ExtractorOptions,
  operation: ExtractorOperation,
  onError: (error: ArchiveError) => void,
  fill: Fill,
): Promise<Pick<ExtractReport, "entries" | "losses">> {
  const extractor = new Extractor(root, options, operation, options.xattrs ? await loadXattrs() : undefined);
  const onEntryError = (error: ArchiveError): void => {
    // Every later entry would fail the same way.
    if (["ENOSPC", "EDQUOT", "EROFS"].includes(errorCode(error.cause) ?? "")) throw error;
    onError(error);
  };
  const consume: Consume = (entry, origin) => {
    while (extractor.lateFailures.length > 0) onEntryError(extractor.lateFailures.shift() as ArchiveError);
    return run(extractor.add(entry, origin));
  };
  try {
    await fill(consume, onEntryError);
  } finally {
    await extractor.finish(onError);
  }
  return { entries: extractor.entries, losses: extractor.losses };
}
