import type { Chunks } from "../base/bytes.ts";
import { ArchiveError, blame } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import type { WriteOptions } from "../base/options.ts";
import { holdErrors } from "../endpoints/caller-streams.ts";
import { nameOfOutput, type Output, openOutput, releaseOutput } from "../endpoints/output.ts";
import { type ArchiveEntry, accessOf, type ContentAccess, isArchiveEntry } from "../entry/archive-entry.ts";
import type { Entry } from "../entry/entry.ts";
import { storedSize } from "../entry/sparse.ts";
import { Operation } from "../plugin/operation.ts";
import type { OpenOutput } from "../plugin/platform.ts";
import type { Encoder, Format, FormatWriter, Holdings, Refusal, WriteContext } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { borrower, isBorrower } from "../stream/lending.ts";
import { Sink } from "../stream/sink.ts";
import { BlockedOutput, chooseBlocking } from "./blocked-output.ts";
import { type Choice, chooseWriters } from "./choose-writers.ts";
import { type Content, callForContent, measured, type OpenContent, openContent } from "./content.ts";
import { EmptyDirectories } from "./empty-directories.ts";
import { LossCounter, type Losses } from "./loss.ts";
import { completeEntry, makeReproducible, type NewEntry } from "./new-entry.ts";

/** What was written. */
export interface WriteReport {
  format: string;
  filters: readonly string[];
  entries: number;
  /** Bytes of content. */
  bytes: number;
  /** The length of the output. */
  bytesWritten: number;
  /** What the format could not keep. */
  losses: Losses;
}

// The earliest time that every format can hold.
const REPRODUCIBLE_TIME = Date.UTC(1980, 0, 1);

const HARD_LINK_HINT = "Converting from a file, and not from a stream, stores a copy of its target.";

type State = "ready" | "busy" | "closed" | "failed";

/** The state machine behind an `ArchiveWriter`. */
export class Writer {
  readonly format: string;
  readonly filters: readonly string[];
  readonly losses: LossCounter = new LossCounter();
  holds: Holdings;
  /** True if every chunk of content is done with before the next is taken, so that its buffer can be reused. */
  borrows = false;

  readonly #context: WriteContext;
  readonly #operation: Operation;
  readonly #output: BlockedOutput;
  /** From the format's side to the output's. Each encoder is fed by the sink beside it. */
  readonly #stages: { sink: Sink; encoder?: Encoder }[] = [];
  #writer!: FormatWriter;
  /** For a format without directories, where the names of files imply all but the empty ones. */
  #directories?: EmptyDirectories;
  #kind?: OpenOutput["kind"];
  #state: State = "busy";
  #failure: unknown;
  #aborted?: Promise<void>;
  #report?: WriteReport;

  constructor(choice: Choice, output: BlockedOutput, context: Omit<WriteContext, "lose">, operation: Operation) {
    this.format = choice.format.name;
    this.filters = choice.filters.map((filter) => filter.name);
    this.holds = choice.format.holds ?? { types: ["file"], attributes: [] };
    this.#context = {
      ...context,
      lose: (kind) => this.losses.count(kind),
    };
    this.#output = output;
    this.#operation = operation;
  }

  get operation(): Operation {
    return this.#operation;
  }

  async start(choice: Choice, { kind, amend }: OpenOutput): Promise<void> {
    await this.#guarded(async () => {
      const { options } = this.#context;
      this.#operation.watchSignal(() => void this.abort(options.signal?.reason));
      await this.#output.open(chooseBlocking(kind, options, choice.format.blockSize, this.filters.length > 0));
      this.#kind = kind;
      // A file is written at once, unless the start of a block has to wait for its end.
      let sinkBorrows = kind === "file" && options.blockSize === undefined;
      this.#stages.push({ sink: sinkInto(this.#output, sinkBorrows) });
      for (const writeFilter of choice.writeFilters.toReversed()) {
        const encoder = await writeFilter(this.#stages[0].sink, this.#context);
        sinkBorrows = isBorrower(encoder);
        this.#stages.unshift({ encoder, sink: sinkInto(encoder, sinkBorrows) });
      }
      const { sink } = this.#stages[0];
      const isDirect = amend && this.filters.length === 0 && options.blockSize === undefined;
      const amendFlushed: WriteContext["amend"] = (position, bytes) =>
        sink.flush().then(() => amend?.(position, bytes));
      this.#writer = await choice.writeFormat(sink, { ...this.#context, amend: isDirect ? amendFlushed : undefined });
      this.borrows = sinkBorrows && isBorrower(this.#writer);
      this.holds = this.#writer.holds ?? this.holds;
      this.losses.measureAgainst(this.holds);
      if (!this.holds.types.includes("directory")) this.#directories = new EmptyDirectories();
    });
  }

  async add(given: NewEntry | ArchiveEntry, content?: Content): Promise<void> {
    let origin = content ?? (isArchiveEntry(given) ? given : undefined);
    let opened: OpenContent | undefined;
    try {
      if (typeof origin === "function") {
        this.checkReady();
        origin = await this.#guarded(callForContent.bind(undefined, origin, this.#operation));
      }
      opened = openContent(origin, this.#operation, this.#kind === "memory");
      this.checkReady();
      if (isArchiveEntry(origin) && origin.error) throw origin.error;
      const entry = this.#prepare(given, origin, opened);
      if (this.#directories?.note(entry) === false) this.losses.compare(entry);
      else if (this.#accepts(entry)) await this.#guarded(this.#store.bind(this, entry, origin, opened));
    } catch (error) {
      throw blame(error, given?.path);
    } finally {
      if (opened?.close) await opened.close();
    }
  }

  async close(): Promise<WriteReport> {
    if (this.#report) return this.#report;
    this.checkReady();
    await this.#guarded(async () => {
      for (const { path } of this.#directories?.remaining() ?? []) {
        this.#leaveOut(path, { reason: "it has no way to hold an empty directory" });
      }
      await this.#writer.finish();
      for (const { sink, encoder } of this.#stages) {
        await sink.flush();
        await encoder?.finish();
      }
      await this.#output.close();
      await this.#operation.release();
    });
    this.#state = "closed";
    const { format, filters } = this;
    const { entries, bytes } = this.#operation.progress;
    const { losses } = this.losses;
    this.#report = { format, filters, entries, bytes, bytesWritten: this.#output.bytesWritten, losses };
    const lost = this.losses.describe();
    if (lost) this.#operation.warn("loss", `not kept in ${format}: ${lost}`);
    return this.#report;
  }

  async abort(reason: unknown = new ArchiveError("state", "the archive was aborted")): Promise<void> {
    if (this.#state === "closed") return;
    this.#aborted ??= this.#tearDown(reason);
    await this.#aborted;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.abort(new ArchiveError("state", "the archive was disposed of before close()"));
  }

  async #tearDown(reason: unknown): Promise<void> {
    this.#state = "failed";
    this.#failure = reason;
    this.#operation.interrupt(reason);
    this.#writer?.abort?.();
    for (const { encoder } of this.#stages) encoder?.abort?.();
    await this.#output.abort(reason);
    await this.#operation.release().catch(() => {});
  }

  checkReady(): void {
    if (this.#state === "failed") throw this.#failure;
    if (this.#state === "closed") throw new ArchiveError("state", "the archive is closed");
    if (this.#state === "busy") {
      throw new ArchiveError("state", "another call is still in progress", {
        hint: "Await each add() before the next.",
      });
    }
  }

  /** Runs a step that writes. If it fails the output is beyond repair, so it is aborted. */
  #guarded<T>(step: () => Promise<T>): Promise<T> {
    this.#state = "busy";
    try {
      return Promise.resolve(step()).then(this.#succeed<T>, this.#fail);
    } catch (error) {
      return this.#fail(error);
    }
  }

  readonly #succeed = <T>(result: T): T | Promise<never> => {
    if (this.#aborted) return this.#fail(this.#failure);
    this.#state = "ready";
    return result;
  };

  readonly #fail = async (error: unknown): Promise<never> => {
    await this.abort(error);
    throw this.#failure;
  };

  #prepare(given: NewEntry, origin: Content | undefined, opened: OpenContent): Entry {
    const entry = completeEntry(given, this.#operation.limits);
    if (entry.type === "file") {
      if (origin === undefined && "size" in given && given.size !== 0) {
        const hint = "A copy of an entry does not bring its content: call add({ ...entry, path }, entry).";
        throw new ArchiveError("usage", "a file with a size needs content", { hint });
      }
      entry.size = opened.size ?? entry.size;
    } else if (opened.size && !isArchiveEntry(origin)) {
      throw new ArchiveError("usage", `a ${entry.type} has no content`);
    }
    // A map describes the content that it was read with, and no other.
    const sparse = isArchiveEntry(origin) && entry.type === "file" ? origin.sparse : undefined;
    if (entry.sparse !== sparse) entry.sparse = sparse;
    return this.#context.options.reproducible ? makeReproducible(entry, this.#context.defaultTime) : entry;
  }

  #accepts(entry: Entry): boolean {
    const refusal = this.holds.types.includes(entry.type)
      ? this.#writer.refuse?.(entry)
      : {
          reason: `it has no entries of type ${entry.type}`,
          hint: entry.type === "hardlink" ? HARD_LINK_HINT : undefined,
        };
    if (refusal) this.#leaveOut(entry.path, refusal);
    return !refusal;
  }

  #leaveOut(path: string, { reason, hint = this.holds.hint ?? "Choose another format." }: Refusal): void {
    const message = `cannot be stored in ${this.format}: ${reason}`;
    if (!this.#context.options.allowLoss) {
      const orDrop = "To leave such entries out, pass --allow-loss (allowLoss).";
      throw new ArchiveError("unsupported", message, { entry: path, hint: `${hint} ${orDrop}` });
    }
    this.losses.count("entry");
    this.#operation.warn("entry-dropped", message, path);
  }

  /** With bytes at hand nothing here waits, as each promise would cost a tiny entry more than its writing. */
  #store(entry: Entry, origin: Content | undefined, opened: OpenContent): Promise<void> {
    const operation = this.#operation;
    checkLimit(operation.limits, "entries", operation.progress.entries + 1);
    operation.beginEntry(entry.path);
    this.losses.compare(entry);
    if (entry.sparse && !this.holds.attributes.includes("sparse")) entry.sparse = undefined;
    const pause = operation.pace();
    const written = pause ? pause.then(() => this.#write(entry, origin, opened)) : this.#write(entry, origin, opened);
    const isAwaited = this.#kind === "stream" || this.#kind === "callbacks";
    return isAwaited ? this.#flushAfter(written) : written;
  }

  #write(entry: Entry, origin: Content | undefined, opened: OpenContent): Promise<void> {
    if (entry.type !== "file") return this.#writer.add(entry, []);
    const packed = isArchiveEntry(origin) ? accessOf(origin).packed : undefined;
    if (packed && this.#writer.takesPacked?.(entry, packed.packing)) return this.#writePacked(entry, packed);
    const chunks = entry.sparse && isArchiveEntry(origin) ? origin.storedChunks() : opened.chunks();
    const content = measured(chunks, storedSize(entry), this.#operation);
    const needsSize = entry.size === undefined && !this.#writer.takesUnknownSize;
    return needsSize ? this.#writeSpooled(entry, content) : this.#writer.add(entry, content);
  }

  async #writePacked(entry: Entry, packed: NonNullable<ContentAccess["packed"]>): Promise<void> {
    await this.#writer.add(entry, packed.open(), packed.packing);
    this.#operation.advance(entry.size ?? 0);
  }

  async #writeSpooled(entry: Entry, content: Chunks): Promise<void> {
    const spool = this.#operation.createSpool();
    const spooled = await spool.toSource(content);
    const sized = { ...entry, size: spooled.size };
    if (this.#accepts(sized)) await this.#writer.add(sized, spooled.chunks());
    spool.release();
  }

  /** For an output where someone is waiting at the other end. */
  async #flushAfter(written: Promise<void>): Promise<void> {
    await written;
    await this.#stages[this.#stages.length - 1].sink.flush();
  }
}

function sinkInto(target: Pick<Encoder, "write">, borrows: boolean): Sink {
  const consume: Encoder["write"] = (chunk) => target.write(chunk);
  return new Sink(borrows ? borrower(consume) : consume);
}

export interface Circumstances {
  /** For entries that have none, in formats that need one. */
  defaultTime?: Date;
  appending?: boolean;
  /** Every file on a disk has owners and times, so only a loss that would change the tree is worth a warning. */
  fromDisk?: boolean;
  surroundingsFor?(format: Format): unknown;
}

/** A fraction would make the length of some headers depend on the moment. */
const wholeSecond = (): Date => new Date(Math.floor(Date.now() / 1000) * 1000);

export async function openWriter(
  output: Output,
  given: WriteOptions & WithRegistry,
  { defaultTime = wholeSecond(), appending = false, fromDisk, surroundingsFor }: Circumstances = {},
): Promise<Writer> {
  const options = Object.freeze({ ...given });
  const { registry, reproducible } = options;
  holdErrors(output);
  const name = nameOfOutput(output);
  let operation: Operation;
  let choice: Choice;
  try {
    operation = new Operation(options, registry.platform?.createScratchFile);
    choice = await chooseWriters(registry, name, options);
  } catch (error) {
    await releaseOutput(output, registry, error);
    throw error;
  }
  const opened = await openOutput(output, registry, options);
  const time = reproducible instanceof Date ? reproducible : reproducible ? new Date(REPRODUCIBLE_TIME) : defaultTime;
  const context = {
    ...operation.contextFor(name ?? (choice.ending && `data${choice.ending}`)),
    options,
    defaultTime: time,
    appending,
    encryption: choice.encryption,
    surroundings: surroundingsFor?.(choice.format),
  };
  const writer = new Writer(choice, new BlockedOutput(opened.callbacks, operation), context, operation);
  writer.losses.fromDisk = fromDisk;
  await writer.start(choice, opened);
  return writer;
}
