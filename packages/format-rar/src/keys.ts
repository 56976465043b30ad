import { aesCbcDecryptor, createHash, pbkdf2 } from "@raft-archive/codecs/ciphers/crypto";
import { deriveRar3Key, RAR3_KEY_ROUNDS } from "@raft-archive/codecs/ciphers/rar3-key";
import { ArchiveError, type Chunks, checkLimit, encodeText, type ReadContext, Source } from "@raft-archive/core";
import { equalBytes, unlock } from "@raft-archive/kit";
import type { Encryption } from "./headers.ts";

export const CIPHER_BLOCK_SIZE = 16;

// RAR ignores the rest of a longer password.
const LONGEST_PASSWORD = 127;
/** The most that PBKDF2 takes, whatever the limit allows. */
const MOST_ROUNDS = 2 ** 30;
const MOST_CACHED_KEYS = 16;
const PASSWORD_CHECK_SIZE = 8;

export interface Key {
  aes: Uint8Array;
  iv: Uint8Array;
  /** The HMAC key of RAR 5's keyed checksums. */
  checksumKey?: Uint8Array;
}

type Derived = Omit<Key, "iv"> & { iv?: Uint8Array; passwordCheck?: Uint8Array };

/** Turns passwords into keys. That is slow by design, and most archives use one salt throughout, so keys are kept. */
export class Keyring {
  /** The password that opened the headers, which is then also that of the files. */
  headerPassword: string | undefined;

  readonly #context: ReadContext;
  readonly #cache = new Map<string, Promise<Derived>>();

  constructor(context: ReadContext) {
    this.#context = context;
  }

  /** Undefined if the password fails the archive's check. RAR 4 has no check, and in RAR 5 it is optional. */
  async keyFor(encryption: Encryption, password: string): Promise<Key | undefined> {
    const rounds = encryption.version === 5 ? encryption.rounds : RAR3_KEY_ROUNDS;
    checkLimit(this.#context.limits, "keyRounds", rounds);
    if (rounds > MOST_ROUNDS)
      throw new ArchiveError("unsupported", `${rounds} key derivation rounds are not supported`);
    const name = `${encryption.version} ${rounds} ${encryption.salt} ${password}`;
    let pending = this.#cache.get(name);
    if (!pending) {
      if (this.#cache.size === MOST_CACHED_KEYS) this.#cache.clear();
      pending = this.#derive(encryption, password.slice(0, LONGEST_PASSWORD));
      this.#cache.set(name, pending);
    }
    const derived = await pending;
    if (encryption.version === 4) return derived as Key;
    const { passwordCheck, iv } = encryption;
    if (passwordCheck && !equalBytes(passwordCheck, derived.passwordCheck as Uint8Array)) return undefined;
    return { ...derived, iv };
  }

  /** Offers `attempt` the key of each password that passes the archive's check, until it returns something. */
  async unlock<Result>(
    entry: string | undefined,
    encryption: Encryption,
    attempt: (key: Key, password: string) => Promise<Result | undefined>,
  ): Promise<Result> {
    let attempted = false;
    try {
      return await unlock(this.#context, entry, async (password) => {
        const key = await this.keyFor(encryption, password);
        attempted ||= key !== undefined;
        return key && attempt(key, password);
      });
    } catch (error) {
      throw attempted && error instanceof ArchiveError && error.code === "password" ? doubtfulPassword(error) : error;
    }
  }

  async #derive(encryption: Encryption, password: string): Promise<Derived> {
    if (encryption.version === 4) return deriveRar3Key(password, encryption.salt, this.#context.pace);
    const after = (extraRounds: number): Promise<Uint8Array> =>
      pbkdf2("sha256", encodeText(password), encryption.salt, encryption.rounds + extraRounds, 32);
    const [aes, checksumKey, check] = await Promise.all([after(0), after(16), after(32)]);
    return { aes, checksumKey, passwordCheck: fold(check, PASSWORD_CHECK_SIZE) };
  }
}

export function hasPasswordCheck(encryption: Encryption): boolean {
  return encryption.version === 5 && encryption.passwordCheck !== undefined;
}

/** The stored check has a checksum of its own. A damaged one is dropped, or it would refuse the right password. */
export function validPasswordCheck(stored: Uint8Array): Uint8Array | undefined {
  const check = stored.subarray(0, PASSWORD_CHECK_SIZE);
  const sum = stored.subarray(PASSWORD_CHECK_SIZE);
  return equalBytes(createHash("sha256").update(check).digest().subarray(0, sum.length), sum) ? check : undefined;
}

export function doubtfulPassword(cause: unknown): ArchiveError {
  return new ArchiveError("password", "wrong password, or the encrypted data is damaged", {
    cause,
    hint: "This archive has no password check, so the two cannot be told apart.",
  });
}

/** Shortens a digest by XOR of its pieces. */
export function fold(digest: Uint8Array, length: number): Uint8Array {
  const folded = new Uint8Array(length);
  for (const [i, byte] of digest.entries()) folded[i % length] ^= byte;
  return folded;
}

/** The result includes the padding of the last block. */
export async function* decrypt(chunks: Chunks, key: Key): AsyncGenerator<Uint8Array> {
  const cipher = aesCbcDecryptor(key.aes, key.iv);
  const source = new Source(chunks);
  while (await source.fill(CIPHER_BLOCK_SIZE)) {
    yield cipher(await source.read(source.buffered - (source.buffered % CIPHER_BLOCK_SIZE)));
  }
  if (source.buffered > 0) throw new ArchiveError("corrupt", "the encrypted data is not a whole number of blocks");
}
