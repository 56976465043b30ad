// A fresh buffer costs page faults and collections, and for a fast codec that is more than its work. So buffers are
// reused, but only where every part that sees their bytes has said that it keeps none. Nothing public can say so, and
// a plugin that wraps such a part does not inherit its word: an outsider's chunks stay theirs.

import type { MaybePromise } from "../base/bytes.ts";

const borrowers = new WeakSet<object>();
const passers = new WeakSet<object>();
const lenders = new WeakMap<Uint8Array, () => void>();

/**
 * Marks a filter's or format's reader, a format's writer or an encoder as done with each chunk that passes through it,
 * and with a source's `window`, before it takes the next.
 */
export function borrower<Part extends object>(part: Part): Part {
  borrowers.add(part);
  return part;
}

export function isBorrower(part: object): boolean {
  return borrowers.has(part);
}

/** Marks a format's reader as keeping none of the content that it gives, whatever it does with its input. */
export function passer<Part extends object>(read: Part): Part {
  passers.add(read);
  return read;
}

export function isPasser(read: object): boolean {
  return passers.has(read);
}

/** `onReturn` may be called once nobody needs `chunk`. Lend only chunks that are far longer than a header. */
export function lend(chunk: Uint8Array, onReturn: () => void): void {
  lenders.set(chunk, onReturn);
}

/** A file that can also read into buffers that it lends. */
export interface Lender {
  lendAt?(position: number, length: number): MaybePromise<Uint8Array>;
}

const ARENA_SIZE = 64 * 1024;

/** The chunks that a source or a reader has on loan. */
export class Loans {
  readonly #returns: (() => void)[] = [];
  #arena = new Uint8Array(0);
  #used = 0;

  /** Call with each chunk as it arrives. The one before it stays too, for what straddles the two. */
  note(chunk: Uint8Array): void {
    const onReturn = lenders.get(chunk);
    if (onReturn && this.#returns.push(onReturn) > 2) this.#returns.shift()?.();
  }

  /** The same bytes, to keep. Formats hold on to names and records, so those are never on loan. */
  lasting(bytes: Uint8Array): Uint8Array {
    if (this.#returns.length === 0) return bytes;
    if (this.#used + bytes.length > this.#arena.length) {
      this.#arena = new Uint8Array(Math.max(bytes.length, ARENA_SIZE));
      this.#used = 0;
    }
    this.#arena.set(bytes, this.#used);
    this.#used += bytes.length;
    return this.#arena.subarray(this.#used - bytes.length, this.#used);
  }
}
