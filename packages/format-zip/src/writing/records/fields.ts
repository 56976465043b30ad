const SLAB_SIZE = 32 * 1024;

let slab = new ArrayBuffer(0);
let used = 0;

/** Zeros for a record that a sink will copy. An array with a buffer of its own costs more than filling it does. */
export function allocate(length: number): Uint8Array {
  if (length > SLAB_SIZE / 8) return new Uint8Array(length);
  if (used + length > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB_SIZE), 0];
  used += length;
  return new Uint8Array(slab, used - length, length);
}

/** Little-endian fields, written in turn into a record whose length is known. */
export class FieldWriter {
  readonly bytes: Uint8Array;

  #at = 0;

  constructor(length: number) {
    this.bytes = allocate(length);
  }

  /** Starts an extra field whose data has `length` bytes. */
  static extra(id: number, length: number): FieldWriter {
    return new FieldWriter(4 + length).uint16(id).uint16(length);
  }

  uint8(value: number): this {
    this.bytes[this.#at++] = value;
    return this;
  }

  uint16(value: number): this {
    return this.uint8(value).uint8(value >>> 8);
  }

  uint32(value: number): this {
    return this.uint16(value).uint16(value >>> 16);
  }

  uint64(value: number): this {
    return this.uint32(value % 2 ** 32).uint32(Math.floor(value / 2 ** 32));
  }

  copy(bytes: Uint8Array): this {
    this.bytes.set(bytes, this.#at);
    this.#at += bytes.length;
    return this;
  }
}
