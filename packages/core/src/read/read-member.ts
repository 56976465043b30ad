import type { Chunks } from "../base/bytes.ts";
import { type MaybePromise, type Puller, pullerOf, type Watcher, watch } from "../base/driver.ts";
import { ArchiveError, blame } from "../base/errors.ts";
import { lent } from "../base/rehearsal.ts";
import type { Entry } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import type { EditableMember, Original } from "../entry/original.ts";
import { fillHoles, storedSize } from "../entry/sparse.ts";
import type { Item } from "../plugin/plugin.ts";
import type { ReadOperation } from "./read-operation.ts";

/** A format's item, guarded: its content is read once, while it is current, to the stated size and within the limits. */
export class ReadMember implements EditableMember, Watcher<Uint8Array> {
  readonly entry: Entry;
  readonly error?: ArchiveError;
  readonly original: EditableMember["original"];
  resolveLink: Member["resolveLink"];
  /** True while a chunk is being fetched, when the archive must not move on. */
  busy = false;

  readonly #item: Item;
  readonly #operation: ReadOperation;
  readonly #repeatable: boolean;
  #state: "unread" | "open" | "passed" = "unread";
  /** What counts towards the expansion limit so far. */
  #expanded: number;
  #gathers = false;
  /** False for packed bytes, as it is what they stand for that counts. */
  #counts = true;
  #expected?: number;
  #total = 0;
  #decoded = 0;
  #unfinished?: Puller<Uint8Array>;

  /** A `repeatable` read is one that the caller may ask for again and again, so it is measured by itself. */
  constructor(item: Item, operation: ReadOperation, repeatable = false) {
    this.entry = item.entry;
    this.error = item.error && blame(item.error, item.entry.path);
    this.#expanded = repeatable ? 0 : operation.progress.bytes;
    this.#repeatable = repeatable;
    this.#item = item;
    this.#operation = operation;
    if (item.original) this.original = this.#guarded(item.original);
  }

  open(withHoles: boolean, gathered = false): Chunks {
    const { entry, content } = this.#item;
    try {
      const expected = content ? storedSize(entry) : 0;
      const holes = withHoles && entry.sparse ? (entry.size ?? 0) - (expected ?? 0) : 0;
      this.#begin(expected ?? 0, holes, gathered);
      const stored = content?.() ?? [];
      if (holes === 0) return this.#watch(stored, expected);
      return this.#watch(fillHoles(entry.sparse ?? [], entry.size ?? 0, stored), entry.size);
    } catch (failure) {
      throw blame(failure, entry.path);
    }
  }

  /** The limits apply to what the packed bytes stand for, as that is decoded to be verified. */
  get packed(): Member["packed"] {
    const { packed } = this.#item;
    if (!packed) return undefined;
    const open = (): Chunks => {
      this.#begin(this.entry.size ?? 0, 0, false);
      this.#counts = false;
      return this.#watch(packed.chunks((length) => this.#count(length)));
    };
    return { packing: packed.packing, open };
  }

  /** Ends this entry's turn, and returns the read that was left unfinished, if any. */
  pass(): Puller<Uint8Array> | undefined {
    this.#state = "passed";
    return this.#unfinished;
  }

  pull(): void {
    this.#checkCurrent();
    this.busy = true;
  }

  see({ length }: Uint8Array): MaybePromise<void> {
    this.busy = false;
    this.#total += length;
    if (this.#total > (this.#expected ?? Infinity)) throw this.#wrongSize("longer");
    if (this.#counts) this.#count(length);
    // The turn must not come between the chunk and its consumer unnoticed, as the archive could move on meanwhile.
    if (this.#total !== this.#expected) return this.#operation.pace()?.then(() => this.#checkCurrent());
  }

  end(): void {
    this.busy = false;
    this.#unfinished = undefined;
    if (this.#total < (this.#expected ?? 0)) throw this.#wrongSize("shorter");
  }

  fail(error: unknown): void {
    this.busy = false;
    blame(error, this.entry.path);
  }

  /** An entry that we cannot decode or decrypt can still be copied. One that is known to be damaged cannot. */
  #guarded({ details, chunks, asRead = this.entry }: Original): EditableMember["original"] {
    const open = (): Chunks => {
      if (this.error && this.error.code !== "unsupported" && this.error.code !== "password") throw this.error;
      this.#checkCurrent();
      this.#state = "open";
      this.#counts = false;
      this.#operation.advance(this.entry.size ?? 0);
      return this.#watch(chunks());
    };
    return { details, asRead, open };
  }

  #begin(stored: number, holes: number, gathered: boolean): void {
    if (this.error) throw this.error;
    if (this.#state === "open") throw new ArchiveError("state", "the content can be read only once");
    this.#checkCurrent();
    this.#operation.checkOpen();
    this.#state = "open";
    this.#gathers = gathered;
    const { expansion, progress } = this.#operation;
    expansion.holes += holes;
    expansion.checkAhead(this.#expanded + stored + holes, holes > 0);
    if (gathered && (holes > 0 || progress.inputSize !== undefined)) expansion.checkGathered(stored + holes);
  }

  #checkCurrent(): void {
    if (this.#state !== "passed") return;
    throw new ArchiveError("state", "the archive has moved past this entry", {
      hint: "Read an entry's content before asking for the next entry or closing the archive.",
    });
  }

  #count(bytes: number): void {
    this.#operation.advance(bytes);
    this.#expanded += bytes;
    this.#decoded += bytes;
    const { expansion } = this.#operation;
    expansion.checkContent(this.#expanded);
    expansion.checkEntry(this.#decoded);
    if (!this.#gathers) return;
    if (!this.#repeatable) expansion.gathered += bytes;
    expansion.checkGathered(this.#repeatable ? this.#expanded : expansion.gathered);
  }

  #watch(content: Chunks, expected?: number): Chunks {
    const chunks = watch(content, this);
    this.#expected = expected;
    this.#unfinished = pullerOf(chunks);
    return lent(chunks);
  }

  #wrongSize(how: "longer" | "shorter"): ArchiveError {
    return new ArchiveError("corrupt", `the content is ${how} than its stated size of ${this.#expected} bytes`);
  }
}
