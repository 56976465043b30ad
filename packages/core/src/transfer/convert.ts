import type { ReadOptions, WriteOptions } from "../base/options.ts";
import type { Input } from "../endpoints/input.ts";
import { type Output, releaseOutput } from "../endpoints/output.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { openReader } from "../read/reader.ts";
import { openWriter, type WriteReport } from "../write/writer.ts";
import type { SelectOptions } from "./select.ts";
import { transfer } from "./transfer.ts";

export interface ConvertOptions extends ReadOptions, WriteOptions, SelectOptions {}

export interface ConvertReport extends WriteReport {
  input: { format: string; filters: readonly string[] };
}

/** Rewrites an archive in another format. Any failure aborts the output. */
export async function convert(
  input: Input,
  output: Output,
  options: ConvertOptions & WithRegistry,
): Promise<ConvertReport> {
  const writeOptions = { ...options, onProgress: undefined };
  const reader = await openReader(input, options).catch(async (error) => {
    await releaseOutput(output, options.registry, error);
    throw error;
  });
  try {
    // The input's own time stands in for missing ones, so that converting twice gives the same bytes.
    const writer = await openWriter(output, writeOptions, { defaultTime: reader.mtime });
    try {
      await transfer(reader, (entry, origin) => writer.add(entry, origin), {
        ...options,
        resolveLink: (link) => reader.resolveLink(link),
        keepsLinks: writer.holds.types.includes("hardlink"),
        onLinkCopied: () => writer.losses.count("hardlink"),
      });
      return { ...(await writer.close()), input: { format: reader.format, filters: reader.filters } };
    } catch (error) {
      await writer.abort(error);
      throw error;
    }
  } finally {
    await reader.close();
  }
}
