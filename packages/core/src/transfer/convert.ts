import { drain, watch } from "../base/driver.ts";
import type { Warning } from "../base/errors.ts";
import type { ReadOptions, WriteOptions } from "../base/options.ts";
import { holdErrors } from "../endpoints/caller-streams.ts";
import type { Input } from "../endpoints/input.ts";
import { type Output, releaseOutput } from "../endpoints/output.ts";
import { takeSnapshot } from "../entry/original.ts";
import { Operation } from "../plugin/operation.ts";
import type { Editor, Manner } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { type Cursor, openCursor } from "../read/cursor.ts";
import type { SelectionOptions, SelectOptions } from "../select/selection.ts";
import { type Circumstances, openWriter, type WriteReport, type Writer } from "../write/writer.ts";
import { withAdditions } from "./additions.ts";
import { asItWas, editorOf, refuseToDropData } from "./editing.ts";
import { DiskEntries, type Entries, holdEntries, releaseEntries } from "./entries.ts";
import { type Consume, linksFor, transfer } from "./transfer.ts";

/** For `convert`. `password` is for reading; the output is encrypted only with `encrypt`. */
export interface ConvertOptions extends ReadOptions, WriteOptions, SelectOptions {
  /**
   * Entries to put in. Each takes the place of the one with its path, or else comes at the end.
   * They get the `prefix`, but patterns and `map` do not see them.
   */
  add?: Entries;
}

/** What `convert` and `update` wrote, and from what. */
export interface ConvertReport extends WriteReport {
  input: { format: string; filters: readonly string[] };
}

type Options = ConvertOptions & SelectionOptions & WithRegistry;

/** What tells a conversion from an edit. */
interface Plan {
  editor?(reader: Cursor): Promise<Editor | undefined>;
  /** Settles how to write, once it is known how the input was written. */
  settings(reader: Cursor, manner: Manner): Promise<WriteOptions & Pick<Circumstances, "defaultTime">>;
}

/** Rewrites an archive in another format. Any failure aborts the output. */
export function convert(input: Input, output: Output, options: ConvertOptions & WithRegistry): Promise<ConvertReport> {
  return rewrite(input, output, options, {
    // The input's own time stands in for missing ones, so that converting twice gives the same bytes.
    settings: async (reader) => ({ encrypt: options.encrypt ?? false, defaultTime: reader.opening.mtime }),
  });
}

/**
 * `convert` into the input's own format and filters. Where the format has an editor, what does not change is copied.
 * `check` may refuse the input, before the output is opened.
 */
export async function edit(
  input: Input,
  output: Output,
  options: Options,
  check?: (reader: Cursor) => void,
): Promise<ConvertReport> {
  const onWarning = (warning: Warning): void => {
    refuseToDropData(warning);
    options.onWarning?.(warning);
  };
  const spools = new Operation({}, options.registry.platform?.createScratchFile);
  const plan: Plan = {
    editor: (reader) => editorOf(reader.opening.format, options, spools),
    async settings(reader, manner) {
      check?.(reader);
      // An archive that has grown by appending may show only in a later entry how much it holds.
      const mayBeMixed = !reader.readWith && reader.opening.format.appendable && reader.opening.rewind;
      return asItWas(reader, mayBeMixed ? await wholeManner(input, options) : manner, options);
    },
  };
  try {
    return await rewrite(input, output, { ...options, stream: false, onWarning }, plan);
  } finally {
    await spools.release();
  }
}

async function wholeManner(input: Input, options: Options): Promise<Manner> {
  const manner: Manner = {};
  const silently = { ...options, onWarning: undefined, onProgress: undefined };
  await drain(await openCursor(input, silently, (told) => Object.assign(manner, told)));
  return manner;
}

async function rewrite(input: Input, output: Output, options: Options, plan: Plan): Promise<ConvertReport> {
  const { add, registry, password } = options;
  holdErrors(output);
  holdEntries(add);
  const manner: Manner = {};
  const unkept = new Set<string>();
  let reader: Cursor | undefined;
  let writer: Writer | undefined;
  let isOutputTaken = false;
  try {
    reader = await openCursor(input, { ...options, readsAll: !options.include?.length }, (told) => {
      Object.assign(manner, told);
      if (told.unkept) unkept.add(told.unkept);
    });
    const editor = await plan.editor?.(reader);
    const mayChange = editor && (options.map || options.filter);
    reader.readWith = mayChange ? (...args) => watch(editor.read(...args), { see: takeSnapshot }) : editor?.read;
    // A format tells its manner on the way to its first entry.
    await reader.peek();
    const { format, filters } = reader;
    const { defaultTime, ...planned } = await plan.settings(reader, manner);
    isOutputTaken = true;
    writer = await openWriter(
      output,
      { ...options, ...planned, onProgress: undefined },
      {
        defaultTime,
        editor,
        // In its own format the archive loses nothing, so any loss is one of the added entries'.
        fromDisk: add instanceof DiskEntries && planned.format === (manner.format ?? format),
        surroundingsFor: ({ name }) => (name === format ? manner.surroundings : undefined),
      },
    );
    await copy(reader, writer, options);
    if (unkept.size > 0 && (editor || writer.format === (manner.format ?? format))) {
      writer.operation.warn("loss", `not kept in ${writer.format}: ${[...unkept].join(", ")}`);
    }
    if (!planned.encrypt && (typeof password === "string" || reader.opening.context.passwords.size > 0)) {
      writer.operation.warn("not-encrypted", "the output is not encrypted; --encrypt (encrypt) asks for that");
    }
    return { ...(await writer.close()), input: { format, filters } };
  } catch (error) {
    await (isOutputTaken ? writer?.abort(error) : releaseOutput(output, registry, error));
    throw error;
  } finally {
    await reader?.close();
    if (add) await releaseEntries(add);
  }
}

function copy(reader: Cursor, writer: Writer, options: ConvertOptions): Promise<void> {
  const loop = (consume: Consume): Promise<void> => transfer(reader, consume, { ...options, ...linksFor(writer) });
  if (options.add) return withAdditions(writer, options.add, options.prefix, loop);
  return loop(writer.add);
}
