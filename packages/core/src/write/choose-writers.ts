import { ArchiveError } from "../base/errors.ts";
import type { WriteOptions } from "../base/options.ts";
import type { Filter, Format, WriteFilter, WriteFormat } from "../plugin/plugin.ts";
import { findPlugin, pluginsOfName, type Registry } from "../plugin/registry.ts";

const LARGEST_BLOCK = 64 * 1024 * 1024;

export interface Choice {
  format: Format;
  filters: readonly Filter[];
  writeFormat: WriteFormat;
  writeFilters: WriteFilter[];
}

/** Settles the format and filters of an output from the options, else from its name, and loads their writers. */
export async function chooseWriters(
  registry: Registry,
  name: string | undefined,
  options: WriteOptions,
): Promise<Choice> {
  const named = pluginsOfName(registry, name ?? "");
  const format = options.format === undefined ? named.format : findPlugin(registry.formats, "format", options.format);
  if (!format) {
    const writable = registry.formats.filter((candidate) => candidate.loadWriter).map((candidate) => candidate.name);
    throw new ArchiveError("usage", name ? `the name "${name}" does not tell a format` : "the output needs a format", {
      hint: `Choose one with --format (the format option): ${writable.join(", ")}.`,
    });
  }
  const filters =
    (options.filters && [options.filters].flat())?.map((filter) => findPlugin(registry.filters, "filter", filter)) ??
    named.filters;
  checkSettings(filters, options);
  const writeFilters = await Promise.all(filters.map((filter) => filter.loadWriter?.() ?? readOnly(filter.name)));
  return { format, filters, writeFilters, writeFormat: await (format.loadWriter?.() ?? readOnly(format.name)) };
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
