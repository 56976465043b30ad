// PKWARE's original stream cipher, also called ZipCrypto (APPNOTE.TXT, section 6.1).

const MULTIPLIER = 134775813;
const CRC_POLYNOMIAL = 0xedb88320;

const CRC_STEPS = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? CRC_POLYNOMIAL : 0);
  return value;
});

/** One entry's cipher, for one direction. */
export class TraditionalCipher {
  readonly #keys = Int32Array.of(0x12345678, 0x23456789, 0x34567890);

  constructor(password: Uint8Array) {
    for (const byte of password) this.#absorb(byte);
  }

  encrypt(plain: Uint8Array): Uint8Array {
    const encrypted = new Uint8Array(plain.length);
    for (let i = 0; i < plain.length; i++) {
      encrypted[i] = plain[i] ^ this.#nextKeyByte();
      this.#absorb(plain[i]);
    }
    return encrypted;
  }

  decrypt(encrypted: Uint8Array): Uint8Array {
    const plain = new Uint8Array(encrypted.length);
    for (let i = 0; i < encrypted.length; i++) {
      plain[i] = encrypted[i] ^ this.#nextKeyByte();
      this.#absorb(plain[i]);
    }
    return plain;
  }

  #nextKeyByte(): number {
    const seed = (this.#keys[2] & 0xffff) | 2;
    return Math.imul(seed, seed ^ 1) >>> 8;
  }

  #absorb(byte: number): void {
    const keys = this.#keys;
    keys[0] = CRC_STEPS[(keys[0] ^ byte) & 0xff] ^ (keys[0] >>> 8);
    keys[1] = Math.imul(keys[1] + (keys[0] & 0xff), MULTIPLIER) + 1;
    keys[2] = CRC_STEPS[(keys[2] ^ (keys[1] >>> 24)) & 0xff] ^ (keys[2] >>> 8);
  }
}
