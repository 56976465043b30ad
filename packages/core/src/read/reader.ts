import { ArchiveError, blame } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import { type Input, meteredSource, openInput, releaseInput } from "../endpoints/input.ts";
import { type ArchiveEntry, createArchiveEntry, type ReadContent } from "../entry/archive-entry.ts";
import type { Item, ReadContext, ReadFormat } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { drain } from "../plugin-kit/for-format-readers.ts";
import { isBorrower, isPasser, Loans } from "../stream/lending.ts";
import { borrowChunks } from "../stream/source.ts";
import { admit } from "./admit-entry.ts";
import { ContentGuard } from "./content-guard.ts";
import { type Detection, detect } from "./detect.ts";
import { indexItems, type PathIndex } from "./path-index.ts";
import { createReadContext } from "./read-context.ts";
import { ReadOperation } from "./read-operation.ts";

/** An open archive. Iterating yields its entries and closes it at the end, or on leaving the loop. */
export interface ArchiveReader extends AsyncIterable<ArchiveEntry>, AsyncDisposable {
  /** The name of the format that was detected. */
  readonly format: string;
  /** In the order of their extensions: innermost first. */
  readonly filters: readonly string[];
  /** The next entry, or undefined at the end. What was not read of the last one is skipped. */
  next(): Promise<ArchiveEntry | undefined>;
  /**
   * The entry that extraction would leave at `path`, without reading other contents where the format allows.
   * Its content stays readable until the archive is closed. A compressed or piped input is spooled first.
   */
  get(path: string): Promise<ArchiveEntry | undefined>;
  /** Releases the input. Reading to the end does so too. */
  close(): Promise<void>;
}

interface Opening {
  detection: Detection;
  read: ReadFormat;
  context: ReadContext;
  operation: ReadOperation;
  /** Detects the input afresh from its start, if it can be read twice. */
  rewind?: () => Promise<Detection>;
  /** When the input file was last changed. */
  mtime?: Date;
}

type State = "ready" | "advancing" | "ended" | "failed" | "closed";

type Step = IteratorResult<ArchiveEntry, undefined>;

const theEnd = (): Step => ({ done: true, value: undefined });

export class Reader implements ArchiveReader {
  readonly format: string;
  readonly filters: readonly string[];

  /** Where the entries read so far end, in a format that can be appended to. */
  end: number | undefined;

  readonly #opening: Opening;
  #state: State = "ready";
  #failure: unknown;
  #items?: AsyncIterator<Item>;
  #current?: { guard: ContentGuard; path: string };
  #peeked?: Step;
  #index?: Promise<PathIndex>;
  #loans?: Loans;

  constructor(opening: Opening) {
    this.#opening = opening;
    this.format = opening.detection.format.name;
    this.filters = opening.detection.filters.map((filter) => filter.name);
  }

  get mtime(): Date | undefined {
    return this.#opening.mtime;
  }

  get options(): ReadOptions {
    return this.#opening.context.options;
  }

  get operation(): ReadOperation {
    return this.#opening.operation;
  }

  /** For a caller that is done with each chunk of content before it takes the next, and shows none to an outsider. */
  reuseBuffers(): void {
    const { detection, read } = this.#opening;
    if (isPasser(read)) this.#loans ??= new Loans();
    if (detection.mayLend && isBorrower(read)) borrowChunks(detection.source);
    if (detection.borrowedInput) borrowChunks(detection.borrowedInput);
  }

  /** The entry that a hard link stands for, if the input can be read a second time. */
  async resolveLink(link: ArchiveEntry): Promise<ArchiveEntry | undefined> {
    return this.#opening.rewind && this.#find(link.path, false);
  }

  /** Whether `error`, met while reading an entry, spoils the rest of the archive too. */
  isFatal(error: unknown): boolean {
    if (!(error instanceof ArchiveError) || error.code === "state") return true;
    return error === this.#opening.detection.source.failure || error === this.operation.expansion.failure;
  }

  /** Reads up to the next entry, and keeps it for `next`. */
  async peek(): Promise<void> {
    this.#peeked = await this.#step();
  }

  async next(): Promise<ArchiveEntry | undefined> {
    return (await this.#step()).value;
  }

  /** Gives what an iterator gives, so that a loop needs no further promise for each entry. */
  async #step(): Promise<Step> {
    const peeked = this.#peeked;
    this.#peeked = undefined;
    if (peeked) return peeked;
    if (this.#state === "ended") return theEnd();
    this.#checkOpen();
    if (this.#state === "advancing" || this.#current?.guard.busy) {
      throw new ArchiveError("state", "the next entry was asked for while a read was still pending");
    }
    const { operation, detection } = this.#opening;
    this.#state = "advancing";
    try {
      const pause = this.#current?.guard.pass() ?? operation.pace();
      if (pause) await pause;
      if (detection.source.failure) throw detection.source.failure;
      this.#items ??= await this.#start();
      const next = await this.#items.next();
      this.#checkOpen();
      if (next.done) return await this.#finish();
      admit(next.value.entry, operation.progress.entries + 1, operation.limits);
      operation.expansion.addStated(next.value.entry.size);
      operation.beginEntry(next.value.entry.path);
      const guard = new ContentGuard(next.value, operation);
      guard.loans = this.#loans;
      this.#current = { guard, path: next.value.entry.path };
      this.end = next.value.end;
      this.#state = "ready";
      return { done: false, value: this.#expose(next.value, guard) };
    } catch (error) {
      if (this.#current && error === detection.source.failure) this.#locate(error, this.#current.path);
      if (this.#state === "advancing") this.#state = "failed";
      this.#failure = error;
      return operation.fail(error);
    }
  }

  get(path: string): Promise<ArchiveEntry | undefined> {
    return this.#find(path, true);
  }

  async #find(path: string, repeatable: boolean): Promise<ArchiveEntry | undefined> {
    this.#checkOpen();
    this.#index ??= this.#buildIndex();
    const item = (await this.#index).find(path);
    if (!item) return undefined;
    const guard = new ContentGuard(item, this.#opening.operation, repeatable);
    return this.#expose(item, guard, () => this.#checkOpen());
  }

  async close(): Promise<void> {
    if (this.#state === "ready" || this.#state === "advancing") this.#state = "closed";
    const passed = this.#current?.guard.pass();
    await this.#opening.operation.release();
    await passed;
  }

  [Symbol.asyncIterator](): AsyncIterator<ArchiveEntry> {
    if (!this.#peeked) this.#checkOpen();
    return { next: () => this.#step(), return: () => this.close().then(theEnd) };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #checkOpen(): void {
    if (this.#state === "failed") throw this.#failure;
    this.#opening.context.options.signal?.throwIfAborted();
    if (this.#state === "closed") throw new ArchiveError("state", "the archive is closed");
    if (this.#state === "ended") throw new ArchiveError("state", "the archive was read to its end and is closed");
  }

  async #start(): Promise<AsyncIterator<Item>> {
    const { detection, read, context, operation, rewind } = this.#opening;
    if (this.#index && !rewind) {
      await this.#index;
      detection.source = detection.source.slice(0);
    }
    const items = read(detection.source, context)[Symbol.asyncIterator]();
    operation.defer(() => items.return?.().catch(() => {}));
    return items;
  }

  async #buildIndex(): Promise<PathIndex> {
    const { detection, read, rewind } = this.#opening;
    const context = { ...this.#opening.context, tellManner: undefined };
    if (rewind) return indexItems(await rewind(), read, context);
    if (this.#items) throw new ArchiveError("state", "a stream cannot be searched once reading has begun");
    detection.source = await context.seekable(detection.source);
    return indexItems(detection, read, context);
  }

  /** Reads to the end of the input, because a filter's checksum stands behind the archive's own end. */
  async #finish(): Promise<Step> {
    const { detection, operation } = this.#opening;
    this.#current = undefined;
    if (!detection.source.seekable) {
      await drain(detection.source.chunks());
    }
    await operation.release();
    this.#state = "ended";
    return theEnd();
  }

  /** The input failed while an entry was being skipped or just after it, which the source cannot know. */
  #locate(error: unknown, path: string): void {
    if (error instanceof ArchiveError && error.entry === undefined) error.message += ` (in or after "${path}")`;
  }

  #expose(item: Item, guard: ContentGuard, check?: () => void): ArchiveEntry {
    const fields = item.error ? { ...item.entry, error: blame(item.error, item.entry.path) } : item.entry;
    const { packed } = item;
    const open: ReadContent = (withHoles, gathered) => {
      check?.();
      return guard.open(withHoles, gathered);
    };
    const entry: ArchiveEntry = createArchiveEntry(fields, open, {
      packed: packed && { packing: packed.packing, open: () => guard.openPacked(packed) },
      resolveLink: fields.type === "hardlink" ? () => this.resolveLink(entry) : undefined,
    });
    return entry;
  }
}

export async function openReader(
  input: Input,
  options: ReadOptions & WithRegistry,
  tellManner?: ReadContext["tellManner"],
): Promise<Reader> {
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
    const opened = await openInput(input, registry, operation, options);
    let outerFilters = 0;
    const base = await createReadContext(opened, registry, { ...options }, operation, () => outerFilters);
    const source = meteredSource(opened, operation);
    const detection = await detect(source, registry, base, operation);
    const read = await detection.format.loadReader?.();
    if (!read) throw new ArchiveError("unsupported", `${detection.format.name} can be written but not read`);
    outerFilters = detection.filters.length;
    const context = { ...base, filters: detection.filters, tellManner };
    const rewind = source.seekable ? () => detect(source.slice(0), registry, base, operation) : undefined;
    return new Reader({ detection, read, context, operation, rewind, mtime: opened.mtime });
  } catch (error) {
    return operation.fail(error);
  }
}

/** Detects the input's filters and format from its bytes, and opens it for reading. */
export function openArchive(input: Input, options: ReadOptions & WithRegistry): Promise<ArchiveReader> {
  return openReader(input, options);
}
