import { checkLimit } from "../base/limits.ts";
import type { Filter, Format, Plugin, ReadContext } from "../plugin/plugin.ts";
import { findPlugin, type Registry } from "../plugin/registry.ts";
import { isBorrower } from "../stream/lending.ts";
import { Source } from "../stream/source.ts";
import { unrecognised } from "./diagnose.ts";
import { passingRest } from "./joined-archives.ts";
import type { ReadOperation } from "./read-operation.ts";

const HEAD_SIZE = 512;
// Looking further can mean reading megabytes, which a sure find spares the plugins after it.
const DECISIVE_BID = 50;

export interface Detection {
  format: Format;
  /** Innermost first, as extensions are written. */
  filters: Filter[];
  /** The bytes for the format, with every filter removed. */
  source: Source;
  /** Whether the filter that gives those bytes, if any, keeps none of them. */
  mayLend: boolean;
  /** The input, if a filter reads it and keeps none of it. */
  borrowedInput?: Source;
}

export async function detect(
  input: Source,
  registry: Registry,
  context: ReadContext,
  operation: ReadOperation,
): Promise<Detection> {
  const { readAs } = context.options;
  const chosen = readAs === undefined ? undefined : findPlugin(registry.formats, "format", readAs);
  const joinable = (chosen ? [chosen] : registry.formats).filter((format) => format.joinable);
  const plugins = passingRest(registry, (head) => joinable.some((format) => format.bid?.(head)));
  const found = await removeFilters(input, plugins, context, operation, { needsFormat: !chosen });
  const format = chosen ?? found.format;
  if (!format) throw unrecognised(await found.source.peek(HEAD_SIZE), registry.formats);
  return { ...found, format };
}

/** Removes filters until none makes the best bid. Formats bid alongside, as a tar's first name can mimic any magic. */
export async function removeFilters(
  input: Source,
  registry: Registry,
  context: ReadContext,
  operation: ReadOperation,
  { needsFormat, depth = 0 }: { needsFormat?: boolean; depth?: number },
): Promise<Omit<Detection, "format"> & { format?: Format }> {
  const plugins = [...registry.filters, ...registry.formats];
  const filters: Filter[] = [];
  let borrowedInput: Source | undefined;
  for (let source = input, mayLend = true; ; ) {
    const winner = await bestBidder(plugins, needsFormat ? plugins : registry.filters, source, filters.length > 0);
    const filter = registry.filters.find((candidate) => candidate === winner);
    if (!filter)
      return { format: registry.formats.find((one) => one === winner), filters, source, mayLend, borrowedInput };
    filters.unshift(filter);
    checkLimit(operation.limits, "filters", filters.length);
    const read = await filter.loadReader();
    const decoded = new Source(bounded(read(source, context), operation, depth + filters.length - 1));
    operation.defer(() => decoded.close().catch(() => {}));
    if (source === input && isBorrower(read)) borrowedInput = input;
    source = decoded;
    mayLend = isBorrower(read);
  }
}

async function bestBidder(
  plugins: readonly Plugin[],
  furtherBidders: readonly Plugin[],
  source: Source,
  filtered: boolean,
): Promise<Plugin | undefined> {
  const head = await source.peek(HEAD_SIZE);
  const bids = plugins.map((plugin) => plugin.bid?.(head) ?? 0);
  if (bids.some((bid) => bid > 0)) return highest(plugins, bids);
  const furtherBids: number[] = [];
  for (const plugin of furtherBidders) {
    const bid = (await plugin.bidFurther?.(source, filtered)) ?? 0;
    if (bid >= DECISIVE_BID) return plugin;
    furtherBids.push(bid);
  }
  return highest(furtherBidders, furtherBids);
}

function highest(plugins: readonly Plugin[], bids: readonly number[]): Plugin | undefined {
  const best = Math.max(0, ...bids);
  return best > 0 ? plugins[bids.indexOf(best)] : undefined;
}

async function* bounded(
  chunks: AsyncIterable<Uint8Array>,
  operation: ReadOperation,
  depth: number,
): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    operation.expansion.checkDecoded(total, depth);
    await operation.pace();
    yield chunk;
  }
}
