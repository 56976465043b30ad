import { ArchiveError, type ConvertOptions, type ConvertReport, type Manner, type Warning } from "@raft-archive/core";
import { openCursor, type Plan, releaseEntries, rewrite, type WithRegistry } from "@raft-archive/core/internal";
import { sizeOfFile } from "../files/file-input.ts";
import { lock } from "../files/lock.ts";
import { pathOf } from "../system/paths.ts";
import { withHostPatterns } from "../system/patterns.ts";
import { withoutOutput } from "./open-tree.ts";

/**
 * For `update`. `exclude` removes entries and `map` renames them. An encrypted archive stays so, with the password that
 * opened it, unless `encrypt` says otherwise.
 */
export type UpdateOptions = Omit<ConvertOptions, "format" | "filters" | "overwrite" | "stream" | "headers" | "fetch">;

/**
 * Adds, replaces, removes and renames entries, by writing the archive again in its own format and filters.
 * It is replaced only when the new one is complete.
 */
export async function update(archive: string | URL, options: UpdateOptions & WithRegistry): Promise<ConvertReport> {
  let unlock: (() => void) | undefined;
  try {
    const file = typeof archive === "string" || archive instanceof URL ? pathOf(archive) : undefined;
    if (file === undefined || sizeOfFile(file) === undefined)
      throw new ArchiveError("usage", "only a file can be updated");
    unlock = lock(file);
    const onWarning = (warning: Warning): void => {
      refuseToDropArchives(warning);
      options.onWarning?.(warning);
    };
    return await rewrite(
      file,
      file,
      { ...withHostPatterns(options), add: withoutOutput(options.add, file), stream: false, onWarning },
      asItWas(file, options),
    );
  } finally {
    unlock?.();
    if (options.add) await releaseEntries(options.add);
  }
}

/** To a reader, a second archive behind the first is worth a warning. Here it would be gone for good. */
function refuseToDropArchives({ code, message }: Warning): void {
  if (code.startsWith("joined-archive")) throw new ArchiveError("unsupported", `cannot update: ${message}`);
}

function asItWas(file: string, options: UpdateOptions & WithRegistry): Plan {
  return async (reader, first) => {
    if (reader.operation.progress.inputSize !== sizeOfFile(file)) {
      throw new ArchiveError("unsupported", "cannot update an archive that is in volumes", {
        hint: "Convert it to one file first.",
      });
    }
    // An archive that has grown by appending may show only in a later entry how much it holds.
    const mayBeMixed = options.registry.formats.some(({ name, appendable }) => appendable && name === reader.format);
    const manner = mayBeMixed ? await wholeManner(file, options) : first;
    return {
      format: manner.format ?? reader.format,
      filters: reader.filters,
      metadata: options.metadata ?? manner.metadata,
      encrypt: options.encrypt ?? (await manner.encryption?.()) ?? false,
      overwrite: true,
    };
  };
}

async function wholeManner(file: string, options: UpdateOptions & WithRegistry): Promise<Manner> {
  const manner: Manner = {};
  const silently = { ...options, onWarning: undefined, onProgress: undefined };
  for await (const _ of await openCursor(file, silently, (told) => Object.assign(manner, told)));
  return manner;
}
