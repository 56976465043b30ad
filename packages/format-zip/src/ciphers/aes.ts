// WinZip's AE-1 and AE-2: a salt, a password check, AES in counter mode, and a MAC of the encrypted bytes.
import { aesEcbEncryptor, type BlockCipher, createHmac, type Hmac, pbkdf2 } from "@raft-archive/codecs/ciphers/crypto";
import { NO_BYTES } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { AES, WRAP } from "../layout.ts";

const KEY_ROUNDS = 1000;
const BLOCK_LENGTH = 16;

/** One entry's cipher, for one direction. */
export class AesCipher {
  /** Follows the salt, and tells most wrong passwords. */
  readonly check: Uint8Array;

  readonly #encryptBlocks: BlockCipher;
  readonly #mac: Hmac;
  #counter = 1;
  /** What the last call left of its key stream. */
  #spare = NO_BYTES;

  /** The key is twice as long as the salt. */
  static async derive(password: Uint8Array, salt: Uint8Array): Promise<AesCipher> {
    const keyLength = 2 * salt.length;
    return new AesCipher(await pbkdf2("sha1", password, salt, KEY_ROUNDS, 2 * keyLength + AES.checkLength), keyLength);
  }

  private constructor(keys: Uint8Array, keyLength: number) {
    this.#encryptBlocks = aesEcbEncryptor(keys.subarray(0, keyLength));
    this.#mac = createHmac("sha1", keys.subarray(keyLength, 2 * keyLength));
    this.check = keys.subarray(2 * keyLength);
  }

  encrypt(plain: Uint8Array): Uint8Array {
    const encrypted = this.#applyKeyStream(plain);
    this.#mac.update(encrypted);
    return encrypted;
  }

  decrypt(encrypted: Uint8Array): Uint8Array {
    this.#mac.update(encrypted);
    return this.#applyKeyStream(encrypted);
  }

  /** The MAC of all that has passed. */
  finish(): Uint8Array {
    return this.#mac.digest().subarray(0, AES.macLength);
  }

  #applyKeyStream(input: Uint8Array): Uint8Array {
    const output = new Uint8Array(input.length);
    const spare = this.#spare;
    const stream = this.#nextKeyStream(Math.max(input.length - spare.length, 0));
    const reused = Math.min(spare.length, input.length);
    for (let i = 0; i < reused; i++) output[i] = input[i] ^ spare[i];
    for (let i = reused; i < input.length; i++) output[i] = input[i] ^ stream[i - reused];
    this.#spare = stream.length > 0 ? stream.subarray(input.length - reused) : spare.subarray(reused);
    return output;
  }

  /** The counter is little-endian, unlike that of the standard counter mode, so the key stream is made here. */
  #nextKeyStream(leastLength: number): Uint8Array {
    const counters = new Uint8Array(Math.ceil(leastLength / BLOCK_LENGTH) * BLOCK_LENGTH);
    const view = viewOf(counters);
    for (let at = 0; at < counters.length; at += BLOCK_LENGTH, this.#counter++) {
      view.setUint32(at, this.#counter, true);
      view.setUint32(at + 4, this.#counter / WRAP, true);
    }
    return this.#encryptBlocks(counters);
  }
}
