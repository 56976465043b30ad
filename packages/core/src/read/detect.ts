import { concat, NO_BYTES } from "../base/bytes.ts";
import { flatten, iterate, type MaybePromise, type Steps, watch } from "../base/driver.ts";
import { checkLimit } from "../base/limits.ts";
import { innerReader } from "../plugin/faces.ts";
import type { Filter, Format, Plugin, ReadContext, ReadFilter } from "../plugin/plugin.ts";
import { findPlugin, type Registry } from "../plugin/registry.ts";
import { Source } from "../stream/source.ts";
import { unrecognised } from "./diagnose.ts";
import type { ReadOperation } from "./read-operation.ts";

const HEAD_SIZE = 512;
// Looking further can mean reading megabytes, which a sure find spares the plugins after it.
const DECISIVE_BID = 50;

interface Search {
  needsFormat?: boolean;
  /** How many filters stand before the input. */
  depth?: number;
  /**
   * Whether decoded bytes that start with `head` may have further parts behind them. An initramfs is a row of
   * archives, each plain or compressed in its own way, and to the filter of one the next would be junk.
   */
  isPart?(head: Uint8Array): boolean;
}

interface Detection {
  format: Format;
  /** Innermost first, as extensions are written. */
  filters: Filter[];
  /** The bytes for the format, with every filter removed. */
  source: Source;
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
  const isPart = (head: Uint8Array): boolean => joinable.some((format) => format.bid?.(head));
  const found = await removeFilters(input, registry, context, operation, { needsFormat: !chosen, isPart });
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
  { needsFormat, depth = 0, isPart }: Search,
): Promise<Omit<Detection, "format"> & { format?: Format }> {
  const plugins = [...registry.filters, ...registry.formats];
  const filters: Filter[] = [];

  function* decode(read: ReadFilter, source: Source, behind: number): Steps<void, Uint8Array> {
    let head = NO_BYTES;
    let total = 0;
    const passesRest = (): boolean => isPart?.(head) ?? false;
    const count = (chunk: Uint8Array): MaybePromise<void> => {
      if (head.length < HEAD_SIZE) head = concat([head, chunk.subarray(0, HEAD_SIZE - head.length)]);
      total += chunk.length;
      operation.expansion.checkDecoded(total, behind);
      return operation.pace();
    };
    yield* flatten(watch(read(source, { ...context, passesRest }), { see: count }));
    if (passesRest()) yield* flatten(watch(source.lend(), { see: count }));
  }

  for (let source = input; ; ) {
    const winner = await bestBidder(plugins, needsFormat ? plugins : registry.filters, source, filters.length > 0);
    const filter = registry.filters.find((candidate) => candidate === winner);
    if (!filter) return { format: registry.formats.find((one) => one === winner), filters, source };
    filters.unshift(filter);
    checkLimit(operation.limits, "filters", filters.length);
    const read = innerReader(await filter.loadReader());
    const decoded = new Source(iterate(decode(read, source, depth + filters.length - 1)));
    operation.defer(() => decoded.close().catch(() => {}));
    source = decoded;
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
