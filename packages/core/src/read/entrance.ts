import { type Chunks, NO_BYTES } from "../base/bytes.ts";
import { drain, each, iterate, type MaybePromise, watch } from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import type { ReadOptions } from "../base/options.ts";
import type { Format, Item, ReadContext, ReadFormat } from "../plugin/plugin.ts";
import type { BlockIndex, Seeking, Survey } from "../plugin/seeking.ts";
import { BlockFile, canEnter } from "../seek/block-file.ts";
import { Entering, heldToRows } from "../seek/entering.ts";
import { cannotEnter, decodeIndexFile, encodeIndexFile } from "../seek/index-file.ts";
import { type Row, rowsOf, TableWriter } from "../seek/table.ts";
import { Source } from "../stream/source.ts";
import type { ReadOperation } from "./read-operation.ts";

/** A file that can seek, and the one filter and the format that were found in it. */
export interface Compressed {
  input: Source;
  seeking: Seeking;
  format: Format;
  read: ReadFormat;
  /** True if each item tells its end, and the reader can start there. */
  hasRows: boolean;
  context: ReadContext;
  operation: ReadOperation;
  /** The filter's output afresh, as a stream. */
  rewind(): Promise<Source>;
  expectSeeks?(): void;
}

/** A table holds what a reader lists when none of these is given. */
const altersEntries = ({ encoding, crlf, ignoreZeros }: ReadOptions): boolean =>
  Boolean(encoding || crlf || ignoreZeros);

/** The ways into a compressed archive that an index or checkpoints give. */
export class Entrance {
  readonly #archive: Compressed;
  #own?: Promise<BlockIndex | undefined>;
  #saved?: BlockIndex;
  #file?: BlockFile;

  /** `own` is the archive's index, if that has been looked for. */
  constructor(archive: Compressed, own?: BlockIndex) {
    this.#archive = archive;
    if (own) this.#own = Promise.resolve(this.#adopt(own));
  }

  /** Whether the writer chose to add an index. */
  async isIndexed(): Promise<boolean> {
    return this.#archive.seeking.isOptional === true && (await this.#ownIndex()) !== undefined;
  }

  async useIndexFile(bytes: Uint8Array): Promise<void> {
    const { input, seeking, context } = this.#archive;
    const { checkpoints, table } = await decodeIndexFile(bytes, input);
    const index = checkpoints.length > 0 ? await seeking.restore?.(checkpoints, context) : await this.#ownIndex();
    if (!index || !canEnter(index, input.size, context.limits)) {
      throw new ArchiveError(
        "corrupt",
        "the index file does not fit the archive, or its blocks pass the limit on memory",
      );
    }
    this.#saved = { ...index, table: table.length > 0 ? table : undefined };
  }

  /** For a read from start to end: the output from all threads where that can be had, and a reader that checks the table. */
  async readWhole(inOneRequest = false): Promise<{ source?: Source; read: ReadFormat }> {
    const { read } = this.#archive;
    const index = this.#saved ?? (await this.#ownIndex());
    const chunks = inOneRequest ? undefined : index?.decodeAll?.();
    const rows = this.#rowsOf(index);
    return {
      source: chunks && this.#sourceOf(chunks),
      read: rows ? (...args) => heldToRows(read(...args), rows()) : read,
    };
  }

  /** A reader that lists from the table and needs no source, if there is a table. */
  async readTable(): Promise<ReadFormat | undefined> {
    const index = this.#saved ?? (await this.#ownIndex());
    const rows = this.#rowsOf(index);
    if (rows) this.#archive.expectSeeks?.();
    return index && rows && this.#readRows(index, rows);
  }

  /** The same by any means short of a temporary copy. Its contents can be read at any time. */
  async readAnywhere(): Promise<ReadFormat | undefined> {
    const { input, context, read } = this.#archive;
    const fromTable = await this.readTable();
    if (fromTable) return fromTable;
    const rows: Row[] = [];
    const note = ({ entry, error, end = 0 }: Item): unknown =>
      rows.push({ entry, error, start: rows.at(-1)?.end ?? 0, end });
    const index = this.#saved ?? (await this.#ownIndex()) ?? (await this.#survey(note))?.index();
    if (!index || !canEnter(index, input.size, context.limits)) return undefined;
    if (rows.length > 0) return this.#readRows(index, () => rows.values());
    const file = this.#fileOf(index);
    return (_, given) => read(file.range(0, file.size), given);
  }

  /** Reads the archive through, and returns an index file for it. */
  async save(): Promise<Uint8Array> {
    const { input, context, rewind } = this.#archive;
    const table = new TableWriter();
    const own = await this.#ownIndex();
    const survey = own ? undefined : await this.#survey((item) => table.add(item));
    if (own) await this.#readThrough(await rewind(), (item) => table.add(item));
    else if (!survey || !canEnter(survey.index(), input.size, context.limits)) throw cannotEnter();
    const saved = { checkpoints: survey?.save() ?? NO_BYTES, table: this.#hasRows ? table.finish() : NO_BYTES };
    return encodeIndexFile(saved, input);
  }

  get #hasRows(): boolean {
    return this.#archive.hasRows && !altersEntries(this.#archive.context.options);
  }

  #ownIndex(): Promise<BlockIndex | undefined> {
    const { input, seeking, context } = this.#archive;
    this.#own ??= seeking.find(input, context).then((index) => index && this.#adopt(index));
    return this.#own;
  }

  #adopt(index: BlockIndex): BlockIndex | undefined {
    const { input, context, operation } = this.#archive;
    operation.defer(() => index.close?.());
    return canEnter(index, input.size, context.limits) ? index : undefined;
  }

  #rowsOf(index: BlockIndex | undefined): (() => Generator<Row, undefined>) | undefined {
    const table = index?.table;
    return table && this.#hasRows ? () => rowsOf(table, this.#fileOf(index).size) : undefined;
  }

  #readRows(index: BlockIndex, rows: () => Iterable<Row>): ReadFormat {
    const entering = new Entering(this.#fileOf(index), this.#archive.read, this.#archive.context);
    // The limits hold for what is listed as if it had been decoded.
    const see = ({ end = 0 }: Item): void => this.#archive.operation.expansion.checkDecoded(end, 0);
    return () => watch(iterate(entering.items(rows())), { see });
  }

  #fileOf(index: BlockIndex): BlockFile {
    const { input, context, operation, rewind } = this.#archive;
    this.#file ??= new BlockFile(input, index, {
      limits: context.limits,
      checkReach: (end) => operation.expansion.checkDecoded(end, 0),
      copyWhole: async () => context.seekable(await rewind()),
    });
    return this.#file;
  }

  /** A format that takes what follows the compressed stream would not get it from checkpoints. */
  async #survey(note: (item: Item) => void): Promise<Survey | undefined> {
    const { input, seeking, format, context } = this.#archive;
    const survey = format.joinable ? undefined : await seeking.survey?.(input.slice(0), context);
    if (survey) await this.#readThrough(this.#sourceOf(survey.chunks), note);
    return survey;
  }

  async #readThrough(source: Source, note: (item: Item) => void): Promise<void> {
    const { read, context } = this.#archive;
    let count = 0;
    await each(this.#hasRows ? read(source, context) : [], (item) => {
      checkLimit(context.limits, "entries", ++count);
      note(item);
    });
    await drain(source.lend());
  }

  #sourceOf(chunks: Chunks): Source {
    const { operation } = this.#archive;
    let total = 0;
    const see = ({ length }: Uint8Array): MaybePromise<void> => {
      total += length;
      operation.expansion.checkDecoded(total, 0);
      return operation.pace();
    };
    const source = new Source(watch(chunks, { see }));
    operation.defer(() => source.close().catch(() => {}));
    return source;
  }
}
