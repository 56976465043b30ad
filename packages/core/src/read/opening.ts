import { ArchiveError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import { type Input, meteredSource, openInput, releaseInput } from "../endpoints/input.ts";
import { hasRows, innerReader, seekingOf } from "../plugin/faces.ts";
import type { Platform } from "../plugin/platform.ts";
import type { Format, ReadContext, ReadFormat } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import type { Source } from "../stream/source.ts";
import { formatCheck } from "./allowed-formats.ts";
import { detect } from "./detect.ts";
import { findIndex, type Indexed } from "./indexed.ts";
import { createReadContext } from "./read-context.ts";
import { ReadOperation } from "./read-operation.ts";
import { withSafePaths } from "./safe-paths.ts";

/** An input whose filters and format are known. The cursor and the lookup each start from it. */
export interface Opening {
  format: Format;
  read: ReadFormat;
  /** Holds another reader of the format to `safePaths`, as `read` is held. */
  guard(read: ReadFormat): ReadFormat;
  /** The bytes for the format, with every filter removed. */
  source: Source;
  /** The same bytes afresh from their start, if the input can be read twice. */
  rewind?: () => Promise<Source>;
  /** The ways in that an index or checkpoints give, if the input can have any. */
  entrance: Indexed["entrance"];
  context: ReadContext;
  operation: ReadOperation;
  platform?: Platform;
  /** When the input file was last changed. */
  mtime?: Date;
}

export async function open(
  input: Input,
  options: ReadOptions & WithRegistry,
  tellManner?: ReadContext["tellManner"],
): Promise<Opening> {
  const { registry } = options;
  let operation: ReadOperation;
  try {
    operation = new ReadOperation(options, registry);
  } catch (error) {
    await releaseInput(input);
    throw error;
  }
  operation.watchSignal(() => void operation.release().catch(() => {}));
  try {
    const checkFormat = formatCheck(registry, options);
    const opened = await openInput(input, registry, operation, options);
    let outerFilters = 0;
    const base = await createReadContext(opened, registry, { ...options }, operation, () => outerFilters);
    const whole = meteredSource(opened, operation);
    const { format, filters, source } = await detect(whole, registry, base, operation);
    checkFormat(format);
    const reader = await format.loadReader?.();
    if (!reader) throw new ArchiveError("unsupported", `${format.name} can be written but not read`);
    const guard: Opening["guard"] = (read) =>
      options.safePaths ? withSafePaths(read, registry.platform?.forbids) : read;
    outerFilters = filters.length;
    const rewind = whole.seekable
      ? async () => (await detect(whole.slice(0), registry, base, operation)).source
      : undefined;
    const context = { ...base, mode: opened.mode, filters, tellManner, rewind };
    const read = innerReader(reader);
    const { index, indexFile } = options;
    const seeking = index !== false && filters.length === 1 ? seekingOf(await filters[0].loadReader()) : undefined;
    const indexed = await findIndex(
      seeking &&
        rewind && {
          input: whole,
          seeking,
          format,
          read,
          hasRows: hasRows(format, reader),
          expectSeeks: opened.expectSeeks,
          context,
          operation,
          rewind,
        },
      {
        isRemote: opened.isRemote,
        openIndexFile: indexFile && index !== false ? () => openIndexFile(indexFile, input, options) : undefined,
      },
    );
    if (indexed.source) await source.close();
    return {
      format,
      read: guard(indexed.read ?? read),
      guard,
      source: indexed.source ?? source,
      entrance: indexed.entrance,
      rewind,
      context,
      operation,
      platform: registry.platform,
      mtime: opened.mtime,
    };
  } catch (error) {
    return operation.fail(error);
  }
}

/** Whether the archive's writer chose to add an index. */
export async function isIndexed({ entrance }: Opening): Promise<boolean> {
  return (await (await entrance())?.isIndexed()) ?? false;
}

async function openIndexFile(
  file: Input,
  archive: Input,
  { registry, signal, limits, threads, engine, fetch, headers }: ReadOptions & WithRegistry,
): Promise<{ source: Source; close(): Promise<void> }> {
  const format = (await import("../seek/index-file.ts")).indexFileFormat();
  const originOf = (input: Input): unknown =>
    /^https?:\/\/[^/?#]+/i.exec(input instanceof URL || typeof input === "string" ? String(input) : "")?.[0];
  const { source, operation } = await open(file, {
    ...{ signal, limits, threads, engine, fetch },
    headers: originOf(file) === originOf(archive) ? headers : undefined,
    registry: { ...registry, formats: [format] },
    readAs: format.name,
  });
  return { source, close: () => operation.release() };
}
