// Little-endian numbers in headers. Bytes past the end count as zeros, except through a cursor.
import type { ArchiveError } from "@raft-archive/core";

export function uint16(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export function uint32(bytes: Uint8Array, at: number): number {
  return (uint16(bytes, at) | (uint16(bytes, at + 2) << 16)) >>> 0;
}

/** Inexact past 2^53, which is past the end of any file. */
export function uint64(bytes: Uint8Array, at: number): number {
  return uint32(bytes, at) + uint32(bytes, at + 4) * 2 ** 32;
}

/** Reads a header's fields in turn, and never past its end. A format adds its own kinds of field. */
export abstract class FieldCursor {
  position = 0;

  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get left(): number {
    return this.#bytes.length - this.position;
  }

  uint8(): number {
    return this.#bytes[this.#pass(1)];
  }

  uint16(): number {
    return uint16(this.#bytes, this.#pass(2));
  }

  uint32(): number {
    return uint32(this.#bytes, this.#pass(4));
  }

  uint64(): bigint {
    return BigInt(this.uint32()) + (BigInt(this.uint32()) << 32n);
  }

  bytes(length: number): Uint8Array {
    return this.#bytes.subarray(this.#pass(length), this.position);
  }

  /** Consumes the next byte if it is this one. */
  accept(wanted: number): boolean {
    if (this.#bytes[this.position] !== wanted) return false;
    this.position++;
    return true;
  }

  protected abstract tooShort(): ArchiveError;

  #pass(length: number): number {
    if (length < 0 || length > this.left) throw this.tooShort();
    this.position += length;
    return this.position - length;
  }
}
