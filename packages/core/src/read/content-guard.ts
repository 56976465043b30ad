import type { Chunks } from "../base/bytes.ts";
import { ArchiveError, blame } from "../base/errors.ts";
import { fillHoles, storedSize } from "../entry/sparse.ts";
import type { Operation } from "../plugin/operation.ts";
import type { Item } from "../plugin/plugin.ts";

/** Guards one entry's content: read once, while it is current, to the stated size and within the limits. */
export class ContentGuard {
  #state: "unread" | "open" | "passed" = "unread";
  /** True while a chunk is being fetched, when the archive must not move on. */
  busy = false;

  readonly #item: Item;
  readonly #operation: Operation;
  /** What counts towards the expansion limit so far. */
  #expanded: number;
  #chunks?: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

  /** A `repeatable` read is one that the caller may ask for again and again, so it is measured by itself. */
  constructor(item: Item, operation: Operation, repeatable = false) {
    this.#expanded = repeatable ? 0 : operation.progress.bytes;
    this.#item = item;
    this.#operation = operation;
  }

  open(withHoles: boolean): Chunks {
    const { entry, content, error } = this.#item;
    try {
      if (error) throw error;
      if (this.#state === "open") throw new ArchiveError("state", "the content can be read only once");
      this.#checkCurrent();
      this.#state = "open";
      const stored = content?.() ?? [];
      const expected = content ? storedSize(entry) : 0;
      if (withHoles && entry.sparse && entry.size !== undefined) {
        this.#operation.checkExpansion(this.#expanded + entry.size);
        return this.#counted(fillHoles(entry.sparse, entry.size, stored), entry.size);
      }
      if (!Array.isArray(stored)) return this.#counted(stored, expected);
      const total = stored.reduce((sum, chunk) => sum + chunk.length, 0);
      this.#count(total);
      checkSize(total, expected);
      return stored;
    } catch (failure) {
      throw blame(failure, entry.path);
    }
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
    this.#operation.checkExpansion(this.#expanded);
  }

  async *#counted(content: Chunks, expected: number | undefined): AsyncGenerator<Uint8Array> {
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
        this.#count(next.value.length);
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
