import type { Chunks } from "../base/bytes.ts";
import { type MaybePromise, run, type Steps, wait, watch } from "../base/driver.ts";
import { ArchiveError, blame } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import type { WriteOptions } from "../base/options.ts";
import { holdErrors } from "../endpoints/caller-streams.ts";
import { nameOfOutput, type Output, openOutput, releaseOutput } from "../endpoints/output.ts";
import type { Entry } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import { type EditableMember, isSame } from "../entry/original.ts";
import { makeReproducible } from "../entry/reproducible.ts";
import { storedSize } from "../entry/sparse.ts";
import { Operation } from "../plugin/operation.ts";
import type { OpenOutput } from "../plugin/platform.ts";
import type { EditingWriter, Editor, Encoder, Format, Holdings, Refusal, WriteContext } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { Sink } from "../stream/sink.ts";
import { BlockedOutput, chooseBlocking } from "./blocked-output.ts";
import { type Choice, chooseWriters } from "./choose-writers.ts";
import { Meter } from "./content.ts";
import { EmptyDirectories } from "./empty-directories.ts";
import { LossCounter, type Losses } from "./loss.ts";
import { checkedEntry } from "./new-entry.ts";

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

/** Ends a measuring at the first thing whose length the format cannot vouch for. */
export class Unknowable extends Error {}

/** The state machine behind an `ArchiveWriter`. */
export class Writer {
  readonly format: string;
  readonly filters: readonly string[];
  readonly losses: LossCounter = new LossCounter();
  holds: Holdings;

  readonly #context: WriteContext;
  readonly #operation: Operation;
  readonly #output: BlockedOutput;
  /** From the format's side to the output's. Each encoder is fed by the sink beside it. */
  readonly #stages: { sink: Sink; encoder?: Encoder }[] = [];
  #writer!: Omit<EditingWriter, "copy"> & Partial<EditingWriter>;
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

  get isReproducible(): boolean {
    return Boolean(this.#context.options.reproducible);
  }

  async start(choice: Choice, { kind, amend }: OpenOutput): Promise<void> {
    await this.#guarded(async () => {
      const { options } = this.#context;
      this.#operation.watchSignal(() => void this.abort(options.signal?.reason));
      await this.#output.open(chooseBlocking(kind, options, choice.format.blockSize, this.filters.length > 0));
      this.#kind = kind;
      this.#stages.push({ sink: Sink.lending((chunk) => this.#output.write(chunk)) });
      for (const writeFilter of choice.writeFilters.toReversed()) {
        const encoder = await writeFilter(this.#stages[0].sink, this.#context);
        this.#stages.unshift({ encoder, sink: Sink.lending((chunk) => encoder.write(chunk)) });
      }
      const { sink } = this.#stages[0];
      const isDirect = amend && this.filters.length === 0 && options.blockSize === undefined;
      const amendFlushed: WriteContext["amend"] = (position, bytes) =>
        sink.flush().then(() => amend?.(position, bytes));
      this.#writer = await choice.writeFormat(sink, { ...this.#context, amend: isDirect ? amendFlushed : undefined });
      if (this.#context.measuring && (this.filters.length > 0 || !this.#writer.hasFixedLength)) throw new Unknowable();
      this.#learnHoldings();
      if (!this.holds.types.includes("directory")) this.#directories = new EmptyDirectories();
    });
  }

  /** Writes `entry` with the content of `member`. One that is refused leaves the archive usable. */
  readonly add = (entry: Entry, member: Member): MaybePromise<void> => run(this.#add(entry, member));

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
    if (this.#state === "busy") throw stillBusy();
  }

  #learnHoldings(): void {
    this.holds = this.#writer.holds ?? this.holds;
    this.losses.measureAgainst(this.holds);
  }

  /** Runs a step that writes. If it fails the output is beyond repair, so it is aborted. */
  async #guarded<T>(step: () => Promise<T>): Promise<T> {
    this.#state = "busy";
    try {
      const result = await step();
      this.#endStep();
      return result;
    } catch (error) {
      return this.#fail(error);
    }
  }

  #endStep(): void {
    if (this.#aborted) throw this.#failure;
    this.#state = "ready";
  }

  async #fail(error: unknown): Promise<never> {
    await this.abort(error);
    throw this.#failure;
  }

  *#add(given: Entry, offered: Member): Steps {
    let member: EditableMember = offered;
    let isWriting = false;
    try {
      this.checkReady();
      if (member.fetch) member = yield* wait(this.#guarded(member.fetch));
      const original = member.original && this.#isUntouched(given, member.original) ? member.original : undefined;
      const entry = original ? given : this.#admit(given, member);
      if (!entry) return;
      this.#state = "busy";
      isWriting = true;
      yield this.#write(entry, member, original);
      // Someone is waiting at the other end.
      if (this.#kind === "stream" || this.#kind === "callbacks") yield this.#stages.at(-1)?.sink.flush();
      this.#endStep();
    } catch (error) {
      blame(error, given.path);
      if (isWriting) yield this.#fail(error);
      throw error;
    } finally {
      if (member.close) yield* wait(member.close());
    }
  }

  #isUntouched(entry: Entry, { asRead, details }: NonNullable<EditableMember["original"]>): boolean {
    if (this.isReproducible || !isSame(entry, asRead)) return false;
    return this.#writer.canCopy?.(entry, details) ?? true;
  }

  /** The entry as it is to be stored, or undefined if it is not to be. */
  #admit(given: Entry, member: Member): Entry | undefined {
    if (this.#writer.holds && this.#writer.holds !== this.holds) this.#learnHoldings();
    const checked = checkedEntry(given, member.entry, this.#operation.limits);
    if (member.error) throw member.error;
    const { options, defaultTime } = this.#context;
    const entry = options.reproducible ? makeReproducible(checked, defaultTime) : checked;
    const isImplied = this.#directories?.note(entry) === false;
    if (!isImplied && !this.#accepts(entry)) return undefined;
    this.losses.compare(entry);
    if (isImplied) return undefined;
    return entry.sparse && !this.holds.attributes.includes("sparse") ? { ...entry, sparse: undefined } : entry;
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

  #write(entry: Entry, member: EditableMember, original: EditableMember["original"]): MaybePromise<void> {
    const writer = this.#writer;
    const operation = this.#operation;
    if (operation.progress.entries >= operation.limits.entries)
      checkLimit(operation.limits, "entries", operation.progress.entries + 1);
    operation.beginEntry(entry.path);
    if (original) return run(this.#copy(entry, original));
    const details = member.original?.details;
    const packed = entry.type === "file" && writer.takesPacked ? member.packed : undefined;
    const copies = packed && writer.takesPacked?.(entry, packed.packing);
    if (this.#context.measuring && (copies || !writer.hasFixedLength?.(entry))) throw new Unknowable();
    if (entry.type !== "file") return writer.add(entry, [], undefined, details);
    if (copies) return run(this.#writePacked(entry, packed, details));
    const chunks = member.open(!entry.sparse, this.#kind === "memory" && !entry.sparse);
    const content = watch(chunks, new Meter(storedSize(entry), this.#operation));
    const needsSize = entry.size === undefined && !writer.takesUnknownSize;
    return needsSize ? this.#writeSpooled(entry, content) : writer.add(entry, content, undefined, details);
  }

  *#copy(entry: Entry, original: NonNullable<EditableMember["original"]>): Steps {
    yield this.#writer.copy?.(entry, original.open(), original.details);
    this.#operation.advance(entry.size ?? 0);
  }

  *#writePacked(entry: Entry, packed: NonNullable<Member["packed"]>, details: unknown): Steps {
    yield this.#writer.add(entry, packed.open(), packed.packing, details);
    this.#operation.advance(entry.size ?? 0);
  }

  async #writeSpooled(entry: Entry, content: Chunks): Promise<void> {
    const spool = this.#operation.createSpool();
    const spooled = await spool.toSource(content);
    const sized = { ...entry, size: spooled.size };
    if (this.#accepts(sized)) await this.#writer.add(sized, spooled.lend());
    spool.release();
  }
}

export const stillBusy = (): ArchiveError =>
  new ArchiveError("state", "another call is still in progress", { hint: "Await each add() before the next." });

export interface Circumstances {
  /** For entries that have none, in formats that need one. */
  defaultTime?: Date;
  appending?: boolean;
  /** Every file on a disk has owners and times, so only a loss that would change the tree is worth a warning. */
  fromDisk?: boolean;
  surroundingsFor?(format: Format): unknown;
  /** Its writer takes the place of the format's own. */
  editor?: Editor;
  /** True if only the length is wanted. The output is then never given a copy, and must keep nothing. */
  measuring?: boolean;
}

/** A fraction would make the length of some headers depend on the moment. */
const wholeSecond = (): Date => new Date(Math.floor(Date.now() / 1000) * 1000);

export async function openWriter(
  output: Output,
  given: WriteOptions & WithRegistry,
  { defaultTime = wholeSecond(), appending = false, fromDisk, surroundingsFor, editor, measuring }: Circumstances = {},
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
    if (editor) choice.writeFormat = editor.write;
  } catch (error) {
    await releaseOutput(output, registry, error);
    throw error;
  }
  const opened = await openOutput(output, registry, options);
  opened.isOurs ||= measuring;
  const time = reproducible instanceof Date ? reproducible : reproducible ? new Date(REPRODUCIBLE_TIME) : defaultTime;
  const context = {
    ...operation.contextFor(name ?? (choice.ending && `data${choice.ending}`)),
    options,
    defaultTime: time,
    appending,
    measuring,
    adoptMode: opened.adoptMode,
    encryption: choice.encryption,
    surroundings: surroundingsFor?.(choice.format),
  };
  const writer = new Writer(choice, new BlockedOutput(opened, operation), context, operation);
  writer.losses.fromDisk = fromDisk;
  await writer.start(choice, opened);
  return writer;
}
