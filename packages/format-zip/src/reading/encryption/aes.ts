// WinZip's AE-1 and AE-2: a salt, a password check, AES in counter mode, and a MAC of the encrypted bytes.
import { aesEcbEncryptor, type BlockCipher, createHmac, pbkdf2 } from "@raft-archive/codecs/ciphers/crypto";
import { ArchiveError, type Source } from "@raft-archive/core";
import { equalBytes, uint16, viewOf } from "@raft-archive/core/internal";
import { FIELD, WRAP } from "../../layout.ts";
import { findField, type Header } from "../header.ts";
import type { Cipher } from "./cipher.ts";

const KEY_LENGTHS: Readonly<Record<number, number>> = { 1: 16, 2: 24, 3: 32 };
const KEY_ROUNDS = 1000;
const CHECK_LENGTH = 2;
const MAC_LENGTH = 10;
const BLOCK_LENGTH = 16;
/** AE-2 leaves the CRC out, as it would give away a short file's content. */
const VERSION_WITHOUT_CRC = 2;

export async function readCipher(header: Header, stored: Source): Promise<Cipher> {
  // 0: version, 2: "AE", 4: strength, 5: method.
  const field = findField(header, FIELD.aes);
  const keyLength = field && field.length >= 7 ? KEY_LENGTHS[field[4]] : undefined;
  if (!field || !keyLength) throw new ArchiveError("corrupt", "the AES field of the header is missing or damaged");
  const salt = await stored.read(keyLength / 2);
  const check = await stored.read(CHECK_LENGTH);
  return {
    method: uint16(field, 5),
    hasCrc: uint16(field, 0) !== VERSION_WITHOUT_CRC,
    weakCheck: false,
    async open(password) {
      const keys = await pbkdf2("sha1", password, salt, KEY_ROUNDS, 2 * keyLength + CHECK_LENGTH);
      if (!equalBytes(keys.subarray(2 * keyLength), check)) return undefined;
      return decryptRest(stored, keys.subarray(0, keyLength), keys.subarray(keyLength, 2 * keyLength));
    },
  };
}

async function* decryptRest(stored: Source, key: Uint8Array, macKey: Uint8Array): AsyncGenerator<Uint8Array> {
  const encrypt = aesEcbEncryptor(key);
  const mac = createHmac("sha1", macKey);
  let counter = 1;
  // Whole blocks, short of what could be the MAC: only the end of the data shows where that is.
  while (await stored.fill(BLOCK_LENGTH + MAC_LENGTH)) {
    const blocks = Math.floor((stored.buffered - MAC_LENGTH) / BLOCK_LENGTH);
    const encrypted = await stored.read(blocks * BLOCK_LENGTH);
    mac.update(encrypted);
    yield applyKeyStream(encrypted, encrypt, counter);
    counter += blocks;
  }
  const tail = await stored.read(Math.max(stored.buffered - MAC_LENGTH, 0));
  if (!equalBytes(mac.update(tail).digest().subarray(0, MAC_LENGTH), await stored.read(MAC_LENGTH))) {
    throw new ArchiveError("checksum", "authentication failed: the encrypted data is damaged or was changed");
  }
  if (tail.length > 0) yield applyKeyStream(tail, encrypt, counter);
}

/** The counter is little-endian, unlike that of the standard counter mode, so the key stream is made here. */
function applyKeyStream(encrypted: Uint8Array, encrypt: BlockCipher, firstCounter: number): Uint8Array {
  const counters = new Uint8Array(Math.ceil(encrypted.length / BLOCK_LENGTH) * BLOCK_LENGTH);
  const view = viewOf(counters);
  for (let at = 0, counter = firstCounter; at < counters.length; at += BLOCK_LENGTH, counter++) {
    view.setUint32(at, counter, true);
    view.setUint32(at + 4, counter / WRAP, true);
  }
  const plain = encrypt(counters).subarray(0, encrypted.length);
  for (let i = 0; i < plain.length; i++) plain[i] ^= encrypted[i];
  return plain;
}
