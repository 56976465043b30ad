import {
  ArchiveError,
  type Input,
  type Output,
  type ReadOptions,
  type Warning,
  type WriteOptions,
} from "@raft-archive/core";
import {
  asItWas,
  type Cursor,
  type Editor,
  holdErrors,
  openCursor,
  openWriter,
  type Repair,
  refuseToDropData,
  releaseOutput,
  type SizeChange,
  type WithRegistry,
  type Writer,
} from "@raft-archive/core/internal";
import { sizeOfFile } from "../files/file-input.ts";
import { lock } from "../files/lock.ts";
import { pathOf } from "../system/paths.ts";

/** For `repair`. */
export interface RepairOptions extends ReadOptions, Pick<WriteOptions, "level" | "overwrite"> {
  /** Only finds what would change, and writes nothing. */
  check?: boolean;
  /** Gets the mended archive, changed or not. Without it the input must be a file, which is replaced. */
  output?: Output;
}

/** What `repair` changed, or with `check` would change. */
export interface RepairReport {
  /** True if there are `changes`, or `crlf: "undo"` has changed the line endings. */
  changed: boolean;
  changes: SizeChange[];
}

/** Counts the sizes in an edited raft file again. It keeps the filters, and writes nothing until all sizes are known. */
export async function repair(input: Input, options: RepairOptions & WithRegistry): Promise<RepairReport> {
  const { check, output, registry } = options;
  if (check && output !== undefined) throw new ArchiveError("usage", "a check writes no output");
  const file = check || output !== undefined ? undefined : fileOf(input);
  const unlock = file === undefined ? undefined : lock(file);
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  let reader: Cursor | undefined;
  let writer: Writer | undefined;
  let isOutputTaken = false;
  holdErrors(output);
  try {
    reader = await openCursor(input, { ...options, onWarning });
    const { changes, isChanged, bytes } = await recount(reader);
    const target = output ?? (isChanged ? file : undefined);
    if (target === undefined) return { changed: isChanged, changes };
    if (file !== undefined) checkReplaceable(file, reader, warnings);
    const settings = { ...options, ...(await asItWas(reader, {}, options)) };
    if (file !== undefined) settings.overwrite = true;
    isOutputTaken = true;
    writer = await openWriter(target, settings, { editor: { read: reader.opening.read, write: verbatim } });
    const entry = { path: reader.opening.context.name ?? "-", type: "file" } as const;
    await writer.add(entry, { entry, open: () => bytes });
    // Windows replaces no file that is open.
    await reader.close();
    await writer.close();
    return { changed: isChanged, changes };
  } catch (error) {
    await (isOutputTaken || output === undefined ? writer?.abort(error) : releaseOutput(output, registry, error));
    throw error;
  } finally {
    await reader?.close();
    unlock?.();
  }
}

/** The mended bytes are framed already, so they pass as the content of one entry. */
const verbatim: Editor["write"] = (sink) => ({
  takesUnknownSize: true,
  add: (_, bytes) => sink.writeAll(bytes),
  copy: (_, bytes) => sink.writeAll(bytes),
  finish() {},
});

function fileOf(input: Input): string {
  const file = typeof input === "string" || input instanceof URL ? pathOf(input) : undefined;
  if (file !== undefined && sizeOfFile(file) !== undefined) return file;
  throw new ArchiveError("usage", "only a file can be repaired in place", {
    hint: 'Pipe it through "raft repair -", or give the output option.',
  });
}

async function recount({ opening: { format, source, context } }: Cursor): Promise<Repair> {
  const mend = await format.loadRepairer?.();
  if (mend) return mend(source, context);
  throw new ArchiveError("unsupported", `only a raft file can be repaired, and this is ${format.name}`);
}

function checkReplaceable(file: string, reader: Cursor, warnings: readonly Warning[]): void {
  warnings.forEach(refuseToDropData);
  if (reader.operation.progress.inputSize === sizeOfFile(file)) return;
  throw new ArchiveError("unsupported", "cannot replace an archive that is in volumes", { hint: "Join them first." });
}
