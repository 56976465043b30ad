// Web Crypto cannot hash a stream or run AES without padding, so the browser uses the noble libraries.
import { cbc, ecb } from "@noble/ciphers/aes";
import { hmac } from "@noble/hashes/hmac";
import { md5, sha1 } from "@noble/hashes/legacy";
import { pbkdf2Async } from "@noble/hashes/pbkdf2";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2";
import type { BlockCipher, Hash, HashName, Hmac } from "./types.ts";

const HASHES = { md5, sha1, sha224, sha256, sha384, sha512 };
/** Workers refuse the high counts of rounds that go with other hashes. */
const WEB_NAMES: Partial<Record<HashName, string>> = { sha1: "SHA-1" };

export function createHash(name: HashName): Hash {
  return withCopy(HASHES[name].create());
}

interface NobleHash extends Hmac {
  clone(): NobleHash;
}

function withCopy(noble: NobleHash): Hash {
  const hash: Hash = {
    update(bytes) {
      noble.update(bytes);
      return hash;
    },
    digest: () => noble.digest(),
    copy: () => withCopy(noble.clone()),
  };
  return hash;
}

export function createHmac(name: HashName, key: Uint8Array): Hmac {
  return hmac.create(HASHES[name], key);
}

/** Web Crypto is many times as quick, but only a secure page has it, and not every browser takes an empty password. */
export async function pbkdf2(
  name: HashName,
  password: Uint8Array,
  salt: Uint8Array,
  rounds: number,
  length: number,
): Promise<Uint8Array> {
  const { subtle } = crypto;
  const hash = WEB_NAMES[name];
  if (!subtle || !hash || password.length === 0)
    return pbkdf2Async(HASHES[name], password, salt, { c: rounds, dkLen: length });
  const key = await subtle.importKey("raw", new Uint8Array(password), "PBKDF2", false, ["deriveBits"]);
  const settings = { name: "PBKDF2", hash, salt: new Uint8Array(salt), iterations: rounds };
  return new Uint8Array(await subtle.deriveBits(settings, key, length * 8));
}

export function aesCbcDecryptor(key: Uint8Array, iv: Uint8Array): BlockCipher {
  let previous = iv;
  return (blocks) => {
    if (blocks.length === 0) return blocks;
    const plain = cbc(key, previous, { disablePadding: true }).decrypt(blocks);
    previous = new Uint8Array(blocks.subarray(-16));
    return plain;
  };
}

export function aesCbcEncryptor(key: Uint8Array, iv: Uint8Array): BlockCipher {
  let previous = iv;
  return (blocks) => {
    if (blocks.length === 0) return blocks;
    const encrypted = cbc(key, previous, { disablePadding: true }).encrypt(blocks);
    previous = encrypted.slice(-16);
    return encrypted;
  };
}

export function aesEcbEncryptor(key: Uint8Array): BlockCipher {
  return (blocks) => ecb(key, { disablePadding: true }).encrypt(blocks);
}
