import { NO_BYTES } from "../base/bytes.ts";
import { drain, iterate, leave, type Puller, pullerOf, type Steps, wait } from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import type { Input } from "../endpoints/input.ts";
import type { Member } from "../entry/member.ts";
import type { Item, ReadContext, ReadFormat } from "../plugin/plugin.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { Source } from "../stream/source.ts";
import { admit } from "./admit-entry.ts";
import { Lookup } from "./lookup.ts";
import { type Opening, open } from "./opening.ts";
import { ReadMember } from "./read-member.ts";
import type { ReadOperation } from "./read-operation.ts";

type Step = IteratorResult<Member, undefined>;

// A look at the clock costs a tiny entry several per cent.
const ENTRIES_PER_GLANCE = 8;

const THE_END: Step = { done: true, value: undefined };

export const stillPending = (): ArchiveError =>
  new ArchiveError("state", "the next entry was asked for while a read was still pending");

/** Reads an archive's members in order. It closes the archive at the end, on a failure, or when a loop leaves it. */
export class Cursor implements AsyncIterable<Member> {
  readonly format: string;
  readonly filters: readonly string[];
  readonly operation: ReadOperation;
  readonly opening: Opening;
  /** Where the entries read so far end, in a format that can be appended to. */
  end: number | undefined;
  /** Set before the first entry, it takes the place of the format's own reader. The lookup goes on using that. */
  readWith?: ReadFormat;

  #members?: Puller<Member>;
  #current?: ReadMember;
  #peeked?: Step;
  #lookup?: Promise<Lookup>;

  constructor(opening: Opening) {
    this.opening = opening;
    this.operation = opening.operation;
    this.format = opening.format.name;
    this.filters = opening.context.filters.map((filter) => filter.name);
  }

  /** Whether `error`, met while reading an entry, spoils the rest of the archive too. */
  isFatal(error: unknown): boolean {
    if (!(error instanceof ArchiveError) || error.code === "state") return true;
    return error === this.opening.source.failure || error === this.operation.expansion.failure;
  }

  /** Reads up to the next entry, and keeps it for `next`. */
  async peek(): Promise<void> {
    this.#peeked = await this.next();
  }

  next(): Step | Promise<Step> {
    const peeked = this.#peeked;
    this.#peeked = undefined;
    if (peeked) return peeked;
    if (this.operation.state === "ended") return THE_END;
    this.operation.checkOpen();
    if (this.#current?.busy) throw stillPending();
    this.#members ??= pullerOf(iterate(this.#read()));
    return this.#members.next() as Step | Promise<Step>;
  }

  /** Before the first entry: lists from the index's table if there is one, for a caller who will read few contents. */
  async skim(): Promise<void> {
    const { opening } = this;
    try {
      const read = await (await opening.entrance())?.readTable();
      if (!read) return;
      await opening.source.close();
      opening.source = new Source(NO_BYTES);
      this.readWith = opening.guard(read);
    } catch (error) {
      return this.operation.fail(error);
    }
  }

  /** The way to entries out of turn. It is built once, on a second reading of the input. */
  async lookup(): Promise<Lookup> {
    this.operation.checkOpen();
    this.#lookup ??= this.#buildLookup();
    return this.#lookup;
  }

  async close(): Promise<void> {
    if (this.operation.state === "open") this.operation.state = "closed";
    const left = leave(this.#current?.pass());
    await this.operation.release();
    await left;
  }

  [Symbol.asyncIterator](): AsyncIterator<Member> {
    if (!this.#peeked) this.operation.checkOpen();
    return { next: () => this.next() as Promise<Step>, return: () => this.close().then(() => THE_END) };
  }

  *#read(): Steps<void, Member> {
    const { operation, opening } = this;
    try {
      if (this.#lookup && !opening.rewind) yield this.#lookup;
      const read = this.readWith ? opening.guard(this.readWith) : opening.read;
      const items = pullerOf(read(opening.source, opening.context));
      operation.defer(() => leave(items));
      for (;;) {
        if (operation.progress.entries % ENTRIES_PER_GLANCE === 0) yield operation.pace();
        if (opening.source.failure) throw opening.source.failure;
        const next = yield* wait(items.next());
        operation.checkOpen();
        if (next.done) return yield* wait(this.#finish());
        yield this.#enter(next.value);
        const unfinished = this.#current?.pass();
        if (unfinished) yield leave(unfinished);
      }
    } catch (error) {
      // The input failed while an entry was being skipped or just after it, which the source cannot know.
      if (this.#current && error === opening.source.failure && error instanceof ArchiveError) {
        if (error.entry === undefined) error.message += ` (in or after "${this.#current.entry.path}")`;
      }
      if (operation.state === "open") [operation.state, operation.failure] = ["failed", error];
      yield operation.fail(error);
    }
  }

  #enter(item: Item): Member {
    const { operation } = this;
    const ordinal = operation.progress.entries + 1;
    admit(item.entry, ordinal, operation.limits);
    operation.expansion.addStated(item.entry.size);
    operation.beginEntry(item.entry.path);
    this.end = item.end;
    this.#current = new ReadMember(item, operation);
    if (item.entry.type === "hardlink" && this.opening.rewind) {
      this.#current.resolveLink = async () => (await this.lookup()).targetOf(ordinal);
    }
    return this.#current;
  }

  /** A stream can be read only once, so it is spooled for both. */
  async #buildLookup(): Promise<Lookup> {
    const { opening } = this;
    if (opening.rewind) return Lookup.build(opening, opening.rewind);
    if (this.#members) throw new ArchiveError("state", "a stream cannot be searched once reading has begun");
    const spooled = await opening.context.seekable(opening.source);
    opening.source = spooled.slice(0);
    return Lookup.build(opening, () => spooled);
  }

  /** Reads to the end of the input, because a filter's checksum stands behind the archive's own end. */
  async #finish(): Promise<void> {
    const { source } = this.opening;
    this.#current = undefined;
    if (!source.seekable) await drain(source.lend());
    await this.operation.release();
    this.operation.state = "ended";
  }
}

export async function openCursor(
  input: Input,
  options: ReadOptions & WithRegistry,
  tellManner?: ReadContext["tellManner"],
): Promise<Cursor> {
  return new Cursor(await open(input, options, tellManner));
}
