import crypto from "node:crypto";
import { promisify } from "node:util";
import type { BlockCipher, Hash, HashName, Hmac } from "./types.ts";

export function createHash(name: HashName): Hash {
  return crypto.createHash(name);
}

export function createHmac(name: HashName, key: Uint8Array): Hmac {
  return crypto.createHmac(name, key);
}

export function pbkdf2(
  name: HashName,
  password: Uint8Array,
  salt: Uint8Array,
  rounds: number,
  length: number,
): Promise<Uint8Array> {
  return promisify(crypto.pbkdf2)(password, salt, rounds, length, name);
}

export function aesCbcDecryptor(key: Uint8Array, iv: Uint8Array): BlockCipher {
  const cipher = crypto.createDecipheriv(`aes-${key.length * 8}-cbc`, key, iv).setAutoPadding(false);
  return (blocks) => cipher.update(blocks);
}

export function aesCbcEncryptor(key: Uint8Array, iv: Uint8Array): BlockCipher {
  const cipher = crypto.createCipheriv(`aes-${key.length * 8}-cbc`, key, iv).setAutoPadding(false);
  return (blocks) => cipher.update(blocks);
}

export function aesEcbEncryptor(key: Uint8Array): BlockCipher {
  const cipher = crypto.createCipheriv(`aes-${key.length * 8}-ecb`, key, null).setAutoPadding(false);
  return (blocks) => cipher.update(blocks);
}
