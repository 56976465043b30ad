import { Source } from "@raft-archive/core";
import type { Operation } from "@raft-archive/core/internal";
import type { Download } from "./download.ts";
import type { Exchange } from "./exchange.ts";

/** Readers step back by as much as they have buffered, and detection may look megabytes ahead. */
export const MOST_REMEMBERED: number = 4 * 1024 * 1024;

/** A reply that holds the whole file, read in order. It remembers its latest bytes, or else a copy of all from there on. */
export class WholeReply {
  readonly #source: Source;
  readonly #begun?: Exchange;
  readonly #size: number;
  /** The byte at a position lies at that position modulo the length. */
  readonly #ring: Uint8Array;
  #copy?: Source;
  #isDropped = false;

  /** Without a reply that has `begun`, the first read asks for one. */
  constructor(download: Download, size: number, begun?: Exchange) {
    this.#source = new Source(download.bytes({ start: 0, end: size, begun }));
    this.#begun = begun;
    this.#size = size;
    this.#ring = new Uint8Array(Math.min(size, MOST_REMEMBERED));
  }

  /** How far the reply has been read. */
  get position(): number {
    return this.#source.position;
  }

  get #earliest(): number {
    return this.#copy ? this.#size - this.#copy.size : Math.max(this.position - this.#ring.length, 0);
  }

  /** Whether these bytes are at hand or can still be reached. */
  offers(start: number, end: number): boolean {
    return start >= this.#earliest && (end <= this.position || !this.#isDropped);
  }

  /** Only one call may be pending at a time. */
  async read(buffer: Uint8Array, position: number): Promise<void> {
    if (this.#copy) return this.#copy.readInto(buffer, position - this.#earliest);
    const end = position + buffer.length;
    let filled = 0;
    for (const piece of this.#remembered(position, Math.min(end, this.position))) {
      buffer.set(piece, filled);
      filled += piece.length;
    }
    if (end <= this.position) return;
    for await (const chunk of this.#source.lend(end - this.position)) {
      const start = this.position - chunk.length;
      this.#remember(chunk, start);
      if (this.position > position)
        buffer.set(chunk.subarray(Math.max(position - start, 0)), Math.max(start - position, 0));
    }
  }

  /** Reads to the end, and keeps everything that is not forgotten yet. */
  async keepAll(operation: Operation): Promise<void> {
    if (this.#copy || this.#isDropped || this.#size <= this.#ring.length) return;
    this.#copy = await operation.spoolInput(this.#all());
  }

  /** Ends the request. What is remembered stays. */
  drop(): Promise<void> {
    this.#isDropped = true;
    this.#begun?.close();
    return this.#source.close();
  }

  async *#all(): AsyncGenerator<Uint8Array> {
    yield* this.#remembered(this.#earliest, this.position);
    yield* this.#source.lend(this.#size - this.position);
  }

  *#remembered(start: number, end: number): Generator<Uint8Array> {
    for (let at = start; at < end; ) {
      const index = at % this.#ring.length;
      const piece = this.#ring.subarray(index, index + end - at);
      at += piece.length;
      yield piece;
    }
  }

  #remember(chunk: Uint8Array, start: number): void {
    let taken = 0;
    for (const place of this.#remembered(start, start + chunk.length)) {
      place.set(chunk.subarray(taken, taken + place.length));
      taken += place.length;
    }
  }
}
