import type { Chunks } from "../base/bytes.ts";
import { ArchiveError, blame } from "../base/errors.ts";
import type { PackedContent } from "../entry/archive-entry.ts";
import { fillHoles, storedSize } from "../entry/sparse.ts";
import type { Item } from "../plugin/plugin.ts";
import type { Loans } from "../stream/lending.ts";
import type { ReadOperation } from "./read-operation.ts";

/** Guards one entry's content: read once, while it is current, to the stated size and within the limits. */
export class ContentGuard {
  #state: "unread" | "open" | "passed" = "unread";
  /** True while a chunk is being fetched, when the archive must not move on. */
  busy = false;
  /** Present if the consumer keeps no chunk. */
  loans?: Loans;

  readonly #item: Item;
  readonly #operation: ReadOperation;
  readonly #repeatable: boolean;
  /** What counts towards the expansion limit so far. */
  #expanded: number;
  #gathers = false;
  #chunks?: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

  /** A `repeatable` read is one that the caller may ask for again and again, so it is measured by itself. */
  constructor(item: Item, operation: ReadOperation, repeatable = false) {
    this.#expanded = repeatable ? 0 : operation.progress.bytes;
    this.#repeatable = repeatable;
    this.#item = item;
    this.#operation = operation;
  }

  open(withHoles: boolean, gathered = false): Chunks {
    const { entry, content } = this.#item;
    try {
      const expected = content ? storedSize(entry) : 0;
      const holes = withHoles && entry.sparse ? (entry.size ?? 0) - (expected ?? 0) : 0;
      this.#begin(expected ?? 0, holes, gathered);
      const stored = content?.() ?? [];
      if (holes > 0) return this.#counted(fillHoles(entry.sparse ?? [], entry.size ?? 0, stored), entry.size);
      if (!Array.isArray(stored)) return this.#counted(stored, expected);
      const total = stored.reduce((sum, chunk) => sum + chunk.length, 0);
      this.#count(total);
      checkSize(total, expected);
      for (const chunk of stored) this.loans?.note(chunk);
      return stored;
    } catch (failure) {
      throw blame(failure, entry.path);
    }
  }

  /** The limits apply to what the packed bytes stand for, as that is decoded to be verified. */
  openPacked(packed: PackedContent): Chunks {
    this.#begin(this.#item.entry.size ?? 0, 0, false);
    const chunks = packed.chunks((length) => this.#count(length));
    return Array.isArray(chunks) ? chunks : this.#counted(chunks, undefined, false);
  }

  #begin(stored: number, holes: number, gathered: boolean): void {
    if (this.#item.error) throw this.#item.error;
    if (this.#state === "open") throw new ArchiveError("state", "the content can be read only once");
    this.#checkCurrent();
    this.#state = "open";
    this.#gathers = gathered;
    const { expansion, progress } = this.#operation;
    expansion.holes += holes;
    expansion.checkAhead(this.#expanded + stored + holes, holes > 0);
    if (gathered && (holes > 0 || progress.inputSize !== undefined)) expansion.checkGathered(stored + holes);
  }

  /** Ends this entry's turn. A promise comes back only if a read was left unfinished. */
  pass(): Promise<unknown> | undefined {
    this.#state = "passed";
    return this.#chunks && Promise.resolve(this.#chunks.return?.()).catch(() => {});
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
    const { expansion } = this.#operation;
    expansion.checkContent(this.#expanded);
    if (!this.#gathers) return;
    if (!this.#repeatable) expansion.gathered += bytes;
    expansion.checkGathered(this.#repeatable ? this.#expanded : expansion.gathered);
  }

  async *#counted(content: Chunks, expected: number | undefined, counts = true): AsyncGenerator<Uint8Array> {
    const chunks = Symbol.asyncIterator in content ? content[Symbol.asyncIterator]() : content[Symbol.iterator]();
    this.#chunks = chunks;
    let total = 0;
    try {
      for (;;) {
        this.#checkCurrent();
        this.busy = true;
        await this.#operation.pace();
        const next = await chunks.next();
        this.busy = false;
        if (next.done) break;
        total += next.value.length;
        if (expected !== undefined && total > expected) break;
        if (counts) this.#count(next.value.length);
        if (counts) this.loans?.note(next.value);
        if (next.value.length > 0) yield next.value;
      }
      checkSize(total, expected);
      this.#chunks = undefined;
    } catch (error) {
      throw blame(error, this.#item.entry.path);
    } finally {
      this.busy = false;
    }
  }
}

function checkSize(total: number, expected: number | undefined): void {
  if (expected === undefined || total === expected) return;
  const how = total > expected ? "longer" : "shorter";
  throw new ArchiveError("corrupt", `the content is ${how} than its stated size of ${expected} bytes`);
}
