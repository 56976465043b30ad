// What an edit does otherwise than a conversion.
import { ArchiveError, type Warning } from "../base/errors.ts";
import type { ReadOptions, WriteOptions } from "../base/options.ts";
import { isOurs } from "../plugin/faces.ts";
import type { Operation } from "../plugin/operation.ts";
import type { Editor, Format, Manner } from "../plugin/plugin.ts";
import type { Cursor } from "../read/cursor.ts";
import { isIndexed } from "../read/opening.ts";

/** Undefined if the format has none, or if someone has wrapped its reader or writer, which must then see every entry. */
export async function editorOf(
  format: Format,
  options: ReadOptions & WriteOptions,
  operation: Operation,
): Promise<Editor | undefined> {
  if (!format.loadEditor || !isOurs(await format.loadReader?.()) || !isOurs(await format.loadWriter?.())) return;
  return format.loadEditor({ options, createSpool: () => operation.createSpool() });
}

/** The options that write an archive the way it was written. */
export async function asItWas(
  { format, filters, opening }: Cursor,
  manner: Manner,
  options: WriteOptions,
): Promise<WriteOptions> {
  return {
    format: manner.format ?? format,
    filters,
    index: options.index ?? ((await isIndexed(opening)) || undefined),
    metadata: options.metadata ?? manner.metadata,
    encrypt: options.encrypt ?? (await manner.encryption?.()) ?? false,
  };
}

/** To a reader, data that it passes over is worth a warning. After an edit it would be gone for good. */
export function refuseToDropData({ code, message }: Warning): void {
  if (!code.startsWith("joined-archive") && code !== "trailing-data") return;
  throw new ArchiveError("unsupported", `cannot update without losing data: ${message}`, {
    hint: "Converting it to a new file leaves that data behind, and the new file can be updated.",
  });
}
