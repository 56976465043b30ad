import type { Chunks } from "../../base/bytes.ts";
import { iterate, leave, type Puller, pullerOf, type Steps, wait } from "../../base/driver.ts";
import { ArchiveError } from "../../base/errors.ts";
import { threshold } from "../../base/rehearsal.ts";
import { storedSize } from "../../entry/sparse.ts";
import type { Platform } from "../../plugin/platform.ts";
import type { Item } from "../../plugin/plugin.ts";
import type { ReadOperation } from "../read-operation.ts";
import { excerpt } from "./parts.ts";
import { Shelf } from "./shelf.ts";

const CHUNK_SIZE = 256 * 1024;
/** A reader asks for so much at a time, which for most files is all. */
const STRIDE = 8 * 1024 * 1024;
/** How much of the shelf may be filled with what lies before the file that is wanted, and with what lies after it. */
const SHARE_BEHIND = 3 / 4;
const SHARE_AHEAD = 1 / 4;
/** Failures that reading again would only repeat. */
const LASTING = ["corrupt", "checksum", "truncated", "unsupported"];

/** Files that decode only one after another. */
interface Block {
  files: SolidFile[];
  /** How often decoding has begun in it. */
  visits: number;
  /** The files that someone waits for. */
  wanted: Set<SolidFile>;
}

interface SolidFile {
  item: Item;
  block: Block;
  index: number;
  /** Where its first byte is or was on the shelf, and how many have been put there. */
  start: number;
  length: number;
  /** Set once its end was reached and verified, or could not be. */
  outcome?: "sound" | ArchiveError;
  waiters?: Waiter[];
}

interface Waiter {
  /** How much of the content it needs, unless that ends sooner. */
  length: number;
  wake(): void;
}

/** Decodes solid blocks with one decoder for all who wait, and keeps what it passes on a shelf of bounded size. */
export class SolidCache {
  readonly #operation: ReadOperation;
  readonly #shelf: Shelf;
  readonly #blocks = new Map<object, Block>();
  /** Those in which someone waits, in the order of asking. */
  readonly #wanted = new Set<Block>();
  /** The file that the decoder is in, or has just ended if there are no `chunks`. */
  #current?: SolidFile;
  #chunks?: Puller<Uint8Array>;
  #isWorking = false;

  constructor(operation: ReadOperation, createScratchFile: Platform["createScratchFile"]) {
    this.#operation = operation;
    this.#shelf = new Shelf(createScratchFile);
    operation.defer(() => {
      this.#shelf.close();
      if (!this.#isWorking) return this.#stop();
    });
  }

  /** The item, reading through the cache. Those of one block must come in their order. */
  adopt(item: Item, solid: object): Item {
    const block = this.#blocks.get(solid) ?? { files: [], visits: 0, wanted: new Set() };
    this.#blocks.set(solid, block);
    const file = { item, block, index: block.files.length, start: 0, length: 0 };
    block.files.push(file);
    const part = (start: number, length: number): Chunks => iterate(this.#read(file, start, start + length));
    const content = (): Chunks => (block.files.length > 1 ? part(0, Infinity) : contentOf(file));
    return { entry: item.entry, solid, content, part };
  }

  *#read(file: SolidFile, start: number, end: number): Steps<void, Uint8Array> {
    const size = storedSize(file.item.entry) ?? Infinity;
    // Whoever reads to the end can have the checksum's verdict for nothing.
    const last = end >= size ? Infinity : end;
    let buffer: Uint8Array | undefined;
    for (let at = start, hasWaited = false; at < last; ) {
      this.#operation.checkOpen();
      if (file.outcome instanceof ArchiveError) throw copyOfError(file.outcome);
      if (at >= file.length && file.outcome) return;
      if (at < file.length && file.start + at >= this.#shelf.start) {
        buffer ??= new Uint8Array(Math.min(CHUNK_SIZE, end - start, size) || 1);
        const room = buffer.subarray(0, Math.min(file.length, last) - at);
        const chunk = yield* wait(this.#shelf.read(room, file.start + at));
        at += chunk.length;
        yield chunk;
      } else if (this.#isIn(file) ? at >= file.length : !hasWaited) {
        yield this.#waitFor(file, at + threshold(STRIDE));
        hasWaited = true;
      } else {
        // The decoder has failed or gone elsewhere. Calling it back for each stride would take quadratic time.
        return yield* excerpt(contentOf(file), at, last, this.#operation);
      }
    }
  }

  #isIn(file: SolidFile): boolean {
    return file === this.#current && this.#chunks !== undefined;
  }

  #waitFor(file: SolidFile, length: number): Promise<void> {
    return new Promise((wake) => {
      file.waiters = [...(file.waiters ?? []), { length, wake }];
      file.block.wanted.add(file);
      this.#wanted.add(file.block);
      if (!this.#isWorking) void this.#work();
    });
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    for (const block of this.#wanted) {
      try {
        while (block.wanted.size > 0) await this.#sweep(block);
      } catch {
        // A password, a limit or the input. Each reader tries by itself, and so is asked or fails in its own name.
        await this.#stop();
        for (const file of block.wanted) this.#wake(file, Infinity);
      }
      this.#wanted.delete(block);
      if (block.wanted.size > 0) this.#wanted.add(block);
    }
    this.#isWorking = false;
  }

  /** Serves those who wait ahead of the decoder, or if there are none, starts it again for the others. */
  async #sweep(block: Block): Promise<void> {
    const current = this.#current?.block === block ? this.#current : undefined;
    let next = current ? current.index + (this.#chunks ? 0 : 1) : Infinity;
    let targets = [...block.wanted].filter(({ index }) => index >= next);
    if (targets.length === 0) {
      if (!current) await this.#finishVisit();
      [next, targets] = [0, [...block.wanted]];
      block.visits++;
    }
    let first = targets.reduce((least, { index }) => Math.min(least, index), Infinity);
    const last = targets.reduce((most, { index }) => Math.max(most, index), 0);
    // What comes before them has to be decoded anyway, so as much is kept as will fit.
    for (let room = this.#shelf.capacity * SHARE_BEHIND; first > next; first--) {
      room -= sizeOf(block.files[first - 1]);
      if (room < 0) break;
    }
    for (let index = first; index <= last; index++) await this.#decode(block.files[index], index < last);
  }

  /** A block that is entered again and again, in turn with others, is decoded further than was asked before it is left. */
  async #finishVisit(): Promise<void> {
    if (!this.#current || this.#current.block.visits < 2) return;
    const { files } = this.#current.block;
    let room = this.#shelf.capacity * SHARE_AHEAD;
    for (let { index } = this.#current; index < files.length; index++) {
      room -= sizeOf(files[index]);
      if (room < 0) break;
      await this.#decode(files[index], true);
    }
  }

  /** Puts the file on the shelf, unless it is there: all of it, or as much as is waited for. */
  async #decode(file: SolidFile, whole: boolean): Promise<void> {
    const isKept = file.outcome === "sound" && file.start >= this.#shelf.start;
    if (isKept || file.outcome instanceof ArchiveError) return this.#wake(file, Infinity);
    try {
      if (!this.#isIn(file)) await this.#enter(file);
      while (whole || file.waiters) {
        await this.#operation.pace();
        const next = await (this.#chunks as Puller<Uint8Array>).next();
        this.#operation.checkOpen();
        if (next.done) return this.#settle(file, "sound");
        this.#shelf.append(next.value);
        file.length += next.value.length;
        this.#wake(file, file.length);
      }
    } catch (error) {
      if (!(error instanceof ArchiveError && LASTING.includes(error.code))) throw error;
      this.#settle(file, error);
    }
  }

  async #enter(file: SolidFile): Promise<void> {
    await this.#stop();
    this.#operation.checkOpen();
    [file.start, file.length, file.outcome] = [this.#shelf.end, 0, undefined];
    this.#current = file;
    this.#chunks = pullerOf(contentOf(file));
  }

  #settle(file: SolidFile, outcome: SolidFile["outcome"]): void {
    file.outcome = outcome;
    this.#chunks = undefined;
    this.#wake(file, Infinity);
  }

  #wake(file: SolidFile, reached: number): void {
    if (!file.waiters) return;
    for (const { length, wake } of file.waiters) if (length <= reached) wake();
    file.waiters = file.waiters.filter(({ length }) => length > reached);
    if (file.waiters.length > 0) return;
    file.waiters = undefined;
    file.block.wanted.delete(file);
  }

  #stop(): Promise<void> {
    const chunks = this.#chunks;
    this.#current = this.#chunks = undefined;
    return leave(chunks);
  }
}

const contentOf = ({ item }: SolidFile): Chunks => item.content?.() ?? [];

const sizeOf = ({ item }: SolidFile): number => storedSize(item.entry) ?? 0;

/** Each reader gets its own, as it adds the entry's name. */
function copyOfError({ code, message, offset, hint, cause }: ArchiveError): ArchiveError {
  return new ArchiveError(code, message, { offset, hint, cause });
}
