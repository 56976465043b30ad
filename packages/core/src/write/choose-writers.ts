import { ArchiveError, PASSWORD_HINT } from "../base/errors.ts";
import type { Encryption, WriteOptions } from "../base/options.ts";
import { hasRows, type InnerWriteFormat, indexingOf, innerEncoder, innerReader, innerWriter } from "../plugin/faces.ts";
import type { Filter, Format, WriteFilter } from "../plugin/plugin.ts";
import { endingOf, findPlugin, pluginsOfName, type Registry } from "../plugin/registry.ts";

const LARGEST_BLOCK = 64 * 1024 * 1024;

export interface Choice {
  format: Format;
  filters: readonly Filter[];
  writeFormat: InnerWriteFormat;
  writeFilters: WriteFilter[];
  /** Stands in for the name of an output that has none, if the format was given as an ending. */
  ending?: string;
  encryption?: Encryption;
}

/** Settles the format and filters of an output from the options, else from its name, and loads their writers. */
export async function chooseWriters(
  registry: Registry,
  name: string | undefined,
  options: WriteOptions,
): Promise<Choice> {
  const ending = endingOf(registry, options.format);
  const named = pluginsOfName(registry, ending ?? name ?? "");
  const format =
    ending || options.format === undefined ? named.format : findPlugin(registry.formats, "format", options.format);
  if (ending && options.filters?.length && named.filters.length > 0) {
    throw new ArchiveError("usage", `the format "${options.format}" names its filters, so no others can be given`);
  }
  if (!format) {
    const writable = registry.formats.filter((candidate) => candidate.loadWriter).map((candidate) => candidate.name);
    throw new ArchiveError("usage", name ? `the name "${name}" does not tell a format` : "the output needs a format", {
      hint: `Choose one with --format (the format option): ${writable.join(", ")}.`,
    });
  }
  const chosen = options.filters && [options.filters].flat().map((one) => findPlugin(registry.filters, "filter", one));
  const filters = chosen && !(ending && chosen.length === 0) ? chosen : named.filters;
  checkSettings(filters, options);
  const writers = await Promise.all(filters.map((filter) => filter.loadWriter?.() ?? readOnly(filter.name)));
  const indexed = await chooseIndex(format, writers, options);
  const writeFilters = indexed ? [indexed] : writers.map(innerEncoder);
  const writeFormat = innerWriter(await (format.loadWriter?.() ?? readOnly(format.name)));
  return { format, filters, writeFilters, writeFormat, ending, encryption: await chooseEncryption(format, options) };
}

/** The lone filter's writer with an index, if one is asked for or is the default. */
async function chooseIndex(
  format: Format,
  writers: readonly WriteFilter[],
  { index }: WriteOptions,
): Promise<WriteFilter | undefined> {
  const indexing = writers.length === 1 ? indexingOf(writers[0]) : undefined;
  if (index && !indexing) throw new ArchiveError("usage", "an index needs gzip or zstd as the only filter");
  if (!indexing || !(index ?? (format.prefersIndex && indexing.isHidden))) return undefined;
  const { withIndex } = await import("../seek/tabulate.ts");
  const read = await format.loadReader?.();
  return withIndex(indexing, read && hasRows(format, read) ? innerReader(read) : undefined, index === true);
}

/** A password that nothing is read with can only be meant for the output, so it implies `encrypt`. */
async function chooseEncryption(
  format: Format,
  { password: shared, encrypt = shared !== undefined }: WriteOptions,
): Promise<Encryption | undefined> {
  if (!encrypt) return undefined;
  const { password: given = shared, method = "aes" } = encrypt === true ? {} : encrypt;
  if (!format.encryptions?.includes(method)) {
    throw new ArchiveError(
      "usage",
      `${format.name} cannot be encrypted${format.encryptions ? ` with ${method}` : ""}`,
      {
        hint: "Zip has aes and zipcrypto, and 7z has aes.",
      },
    );
  }
  const password = typeof given === "function" ? await given({ attempt: 1, encrypting: true }) : given;
  if (password) return { password, method };
  throw new ArchiveError("usage", "encrypting needs a password that is not empty", { hint: PASSWORD_HINT });
}

function readOnly(name: string): never {
  throw new ArchiveError("usage", `${name} can be read but not written`);
}

function checkSettings(filters: readonly Filter[], { level, blockSize, metadata }: WriteOptions): void {
  if (blockSize !== undefined && !(Number.isInteger(blockSize) && blockSize > 0 && blockSize <= LARGEST_BLOCK)) {
    throw new ArchiveError("usage", "the block size must be from 1 byte to 64 MiB");
  }
  if (metadata !== undefined && !["auto", "all", "none"].includes(metadata)) {
    throw new ArchiveError("usage", `metadata must be auto, all or none, not "${metadata}"`);
  }
  if (level === undefined) return;
  if (!Number.isInteger(level)) throw new ArchiveError("usage", "the level must be a whole number");
  for (const { name, levels } of filters) {
    if (levels && (level < levels[0] || level > levels[1])) {
      throw new ArchiveError("usage", `${name} has levels ${levels[0]} to ${levels[1]}, not ${level}`);
    }
  }
}
