// Web Crypto cannot hash a stream or run AES without padding, so the browser uses the noble libraries.
import { cbc, ecb } from "@noble/ciphers/aes";
import { hmac } from "@noble/hashes/hmac";
import { md5, sha1 } from "@noble/hashes/legacy";
import { pbkdf2Async } from "@noble/hashes/pbkdf2";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2";
import type { BlockCipher, Hash, HashName, Hmac } from "./types.ts";

const HASHES = { md5, sha1, sha224, sha256, sha384, sha512 };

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

export function pbkdf2(
  name: HashName,
  password: Uint8Array,
  salt: Uint8Array,
  rounds: number,
  length: number,
): Promise<Uint8Array> {
  return pbkdf2Async(HASHES[name], password, salt, { c: rounds, dkLen: length });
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

export function aesEcbEncryptor(key: Uint8Array): BlockCipher {
  return (blocks) => ecb(key, { disablePadding: true }).encrypt(blocks);
}
