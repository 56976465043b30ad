/** A run of bits, the first one highest. Bits of the last byte past `bitLength` are zero. */
export interface Bits {
  bytes: Uint8Array;
  bitLength: number;
}

/** Gathers bits, each byte's highest first. */
export class BitWriter {
  #bytes = new Uint8Array(1024);
  #length = 0;
  /** Its lowest `#heldCount` bits, fewer than eight, wait for the rest of their byte. */
  #held = 0;
  #heldCount = 0;

  /** `value` must fit in `count` bits, which are 24 at most. */
  write(count: number, value: number): void {
    if (this.#length + 4 > this.#bytes.length) this.#grow();
    const held = (this.#held << count) | value;
    const heldCount = this.#heldCount + count;
    // Three bytes are stored whether or not they are complete; the next call mends those that are not.
    const aligned = held << (32 - heldCount);
    this.#bytes[this.#length] = aligned >>> 24;
    this.#bytes[this.#length + 1] = aligned >>> 16;
    this.#bytes[this.#length + 2] = aligned >>> 8;
    this.#length += heldCount >> 3;
    this.#held = held;
    this.#heldCount = heldCount & 7;
  }

  /** A 48-bit mark and the checksum that follows it. */
  writeMark([high, low]: readonly [number, number], crc: number): void {
    this.write(24, high);
    this.write(24, low);
    this.write(16, crc >>> 16);
    this.write(16, crc & 0xffff);
  }

  append({ bytes, bitLength }: Bits): void {
    const whole = bitLength >> 3;
    for (let i = 0; i < whole; i++) this.write(8, bytes[i]);
    if (bitLength & 7) this.write(bitLength & 7, bytes[whole] >> (8 - (bitLength & 7)));
  }

  /** The bytes completed since the last call. */
  takeBytes(): Uint8Array {
    const bytes = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return bytes;
  }

  /** All that was not yet taken, padded to a whole byte. */
  finish(): Bits {
    const bitLength = this.#length * 8 + this.#heldCount;
    this.write(-bitLength & 7, 0);
    return { bytes: this.takeBytes(), bitLength };
  }

  #grow(): void {
    const grown = new Uint8Array(this.#bytes.length * 4);
    grown.set(this.#bytes);
    this.#bytes = grown;
  }
}
