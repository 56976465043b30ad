import { randomBytes } from "@raft-archive/codecs/ciphers/crypto";
import { type Encryption, encodeText, type MaybePromise, type WriteContext } from "@raft-archive/core";
import { concat, NO_BYTES } from "@raft-archive/core/contract";
import { AesCipher } from "../ciphers/aes.ts";
import { TraditionalCipher } from "../ciphers/traditional.ts";
import { AES, TRADITIONAL_PREAMBLE_LENGTH } from "../layout.ts";
import type { Member } from "./records/member.ts";

const SALT_LENGTH = 16;
const LONGEST_PORTABLE_PASSWORD = 99;
/** Deriving a key takes longer than all else that a small file needs, and can be done off this thread. */
const KEYS_AHEAD = 4;

/** Encrypts one member's data. */
export interface Sealer {
  preamble: Uint8Array;
  encrypt(plain: Uint8Array): Uint8Array;
  /** What follows the data. */
  finish(): Uint8Array;
}

export interface Encryptor {
  /** How much longer encryption makes a member's data. */
  overhead: number;
  start(member: Member): MaybePromise<Sealer>;
}

export function createEncryptor({ method, password }: Encryption, context: WriteContext): Encryptor {
  const bytes = encodeText(password);
  if (method === "aes" && bytes.length > LONGEST_PORTABLE_PASSWORD) {
    context.warn("long-password", `7-Zip cannot open a zip whose password has over ${LONGEST_PORTABLE_PASSWORD} bytes`);
  }
  const encryptor = (method === "aes" ? aes : traditional)(bytes);
  if (!context.measuring) return encryptor;
  const { overhead } = encryptor;
  const blank: Sealer = { preamble: new Uint8Array(overhead), encrypt: (plain) => plain, finish: () => NO_BYTES };
  return { overhead, start: () => blank };
}

function aes(password: Uint8Array): Encryptor {
  const ahead: Promise<Sealer>[] = [];

  async function derive(): Promise<Sealer> {
    const salt = randomBytes(SALT_LENGTH);
    const cipher = await AesCipher.derive(password, salt);
    return {
      preamble: concat([salt, cipher.check]),
      encrypt: (plain) => cipher.encrypt(plain),
      finish: () => cipher.finish(),
    };
  }

  return {
    overhead: SALT_LENGTH + AES.checkLength + AES.macLength,
    start() {
      while (ahead.length < KEYS_AHEAD) {
        const sealer = derive();
        // It is awaited in its turn, or never.
        sealer.catch(() => {});
        ahead.push(sealer);
      }
      return ahead.splice(0, 1)[0];
    },
  };
}

function traditional(password: Uint8Array): Encryptor {
  return {
    overhead: TRADITIONAL_PREAMBLE_LENGTH,
    start({ hasDescriptor, crc, dosTime }) {
      const cipher = new TraditionalCipher(password);
      const preamble = randomBytes(TRADITIONAL_PREAMBLE_LENGTH);
      // The last byte is the check of the password.
      preamble[preamble.length - 1] = hasDescriptor ? dosTime >>> 8 : crc >>> 24;
      return { preamble: cipher.encrypt(preamble), encrypt: (plain) => cipher.encrypt(plain), finish: () => NO_BYTES };
    },
  };
}
