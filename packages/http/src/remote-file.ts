import type { Operation, Seekable } from "@raft-archive/core/internal";
import { type Download, NoRanges } from "./download.ts";
import type { Exchange } from "./exchange.ts";
import { Ranges } from "./ranges.ts";
import { MOST_REMEMBERED, WholeReply } from "./whole-reply.ts";

// About what a connection brings in the time that a new request takes.
const LONGEST_GAP = 128 * 1024;
// A jump into the last bytes is a look at a directory or an index, from which the reader comes back.
const TAIL_SIZE = 1024 * 1024;
const MOST_IDLE_MS = 1000;
const MOST_COPIED = { toDisk: 256 * 1024 * 1024, toMemory: 16 * 1024 * 1024 };

/** Whether a temporary copy of so many bytes is a fair price for saving a request. */
export function isWorthCopying(size: number, operation: Operation): boolean {
  return size <= (operation.spoolsInMemory ? MOST_COPIED.toMemory : MOST_COPIED.toDisk);
}

/**
 * A remote file whose version can be held. Reads in order come from the first reply, which holds all of it.
 * Ranges are a short cut to the others, and where they fail the first reply is still there to go on with.
 */
export class RemoteFile implements Seekable {
  readonly size: number;

  readonly #download: Download;
  readonly #ranges: Ranges;
  readonly #operation: Operation;
  readonly #readsAll: boolean;
  #whole: WholeReply;
  /** Undefined until one has been tried. */
  #rangesWork?: boolean;
  #expectsSeeks = false;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(download: Download, first: Exchange, size: number, operation: Operation, readsAll: boolean) {
    this.size = size;
    this.#download = download;
    this.#ranges = new Ranges(download, size);
    this.#operation = operation;
    this.#readsAll = readsAll;
    this.#whole = new WholeReply(download, size, first);
    if (first.reply.headers.get("accept-ranges") === "none") this.#rangesWork = false;
  }

  expectSeeks(): void {
    this.#expectsSeeks = true;
    // Until the first reply is dropped, the server goes on filling the buffers on the way with it.
    if (this.#rangesWork && !this.#readsAll) void this.dropFirstReply();
  }

  /** Frees the first reply's connection, so that all further bytes come by ranges. */
  dropFirstReply(): Promise<void> {
    return this.#inTurn(() => this.#whole.drop());
  }

  readInto(buffer: Uint8Array, position: number): Promise<void> {
    return this.#operation.interruptible(this.#read(buffer, position)) as Promise<void>;
  }

  async #read(buffer: Uint8Array, position: number): Promise<void> {
    if (await this.#inTurn(() => this.#readInTurn(buffer, position))) return;
    try {
      await this.#ranges.read(buffer, position);
    } catch (error) {
      this.#giveUpRanges(error, position, position + buffer.length);
      await this.#read(buffer, position);
    }
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  /** False leaves the read to ranges, which may overlap once they are known to work. */
  async #readInTurn(buffer: Uint8Array, start: number): Promise<boolean> {
    const end = start + buffer.length;
    const staysWhole = this.#readsAll && isWorthCopying(this.size, this.#operation);
    if (!(this.#whole.offers(start, end) && (staysWhole || this.#isNear(start, end)))) {
      if (this.#rangesWork) return false;
      if (this.#rangesWork === undefined && (await this.#tryRange(buffer, start))) return true;
    }
    const isLost = !this.#whole.offers(start, end);
    if (isLost) {
      await this.#whole.drop();
      this.#whole = new WholeReply(this.#download, this.size);
    }
    const comesBack = isLost || this.#expectsSeeks || (start > this.size - TAIL_SIZE && !this.#isNear(start, end));
    if (comesBack && (staysWhole || this.#rangesWork === false)) {
      await this.#whole.keepAll(this.#operation);
    }
    await this.#whole.read(buffer, start);
    return true;
  }

  #isNear(start: number, end: number): boolean {
    // Before bytes that will be wanted again are forgotten, it must be known that ranges can bring them back.
    if (this.#expectsSeeks && this.#rangesWork === undefined && end > MOST_REMEMBERED) return false;
    return start <= this.#whole.position + LONGEST_GAP;
  }

  async #tryRange(buffer: Uint8Array, start: number): Promise<boolean> {
    const end = start + buffer.length;
    try {
      await this.#ranges.read(buffer, start, this.#whole.offers(start, end));
    } catch (error) {
      this.#giveUpRanges(error, start, end);
      return false;
    }
    this.#rangesWork = true;
    if (!this.#readsAll) this.#dropIfIdle();
    return true;
  }

  /** Throws unless there is another way to the bytes. */
  #giveUpRanges(error: unknown, start: number, end: number): void {
    if (!(error instanceof NoRanges || this.#whole.offers(start, end))) throw error;
    this.#rangesWork = false;
  }

  /** A reply that nobody reads ties up the server, and some browsers go on fetching it. */
  #dropIfIdle(): void {
    const { position } = this.#whole;
    const drop = async (): Promise<void> => {
      if (this.#rangesWork && this.#whole.position === position) await this.#whole.drop();
    };
    const timer = setTimeout(() => this.#inTurn(drop), MOST_IDLE_MS);
    this.#operation.defer(() => clearTimeout(timer));
  }
}
