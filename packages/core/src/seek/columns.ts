// The numbers and strings of a table's columns. A number is seven bits a byte, lowest first, with the top bit for "more".
import { ArchiveError } from "../base/errors.ts";

const LONGEST_NUMBER = 8;

export const damagedTable = (): ArchiveError =>
  new ArchiveError("corrupt", "the index's table of entries is damaged", { hint: WITHOUT_INDEX });

export const WITHOUT_INDEX = "--no-index (index: false) reads the archive itself, and ignores the index.";

export class ColumnWriter {
  #bytes = new Uint8Array(256);
  #length = 0;

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  number(value: number): void {
    this.#reserve(LONGEST_NUMBER);
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.#bytes[this.#length++] = 0x80 | (rest % 0x80);
    this.#bytes[this.#length++] = rest;
  }

  /** 0, -1, 1, -2 become 0, 1, 2, 3. */
  signed(value: number): void {
    this.number(value < 0 ? -2 * value - 1 : 2 * value);
  }

  append(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  #reserve(room: number): void {
    if (this.#length + room <= this.#bytes.length) return;
    const { bytes } = this;
    this.#bytes = new Uint8Array(2 * this.#length + room);
    this.#bytes.set(bytes);
  }
}

export class ColumnReader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  number(): number {
    for (let value = 0, weight = 1; this.#at < this.#bytes.length && weight < 2 ** 56; weight *= 0x80) {
      const byte = this.#bytes[this.#at++];
      value += (byte & 0x7f) * weight;
      if (byte < 0x80 && value <= Number.MAX_SAFE_INTEGER) return value;
    }
    throw damagedTable();
  }

  signed(): number {
    const value = this.number();
    return value % 2 === 1 ? -(value + 1) / 2 : value / 2;
  }

  take(length: number): Uint8Array {
    if (length > this.#bytes.length - this.#at) throw damagedTable();
    this.#at += length;
    return this.#bytes.subarray(this.#at - length, this.#at);
  }
}
