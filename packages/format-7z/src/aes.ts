import { aesCbcDecryptor, aesCbcEncryptor, createHash, randomBytes, toHex } from "@raft-archive/codecs/ciphers/crypto";
import {
  ArchiveError,
  type Context,
  checkLimit,
  type Encoder,
  type MaybePromise,
  type Sink,
  type Source,
} from "@raft-archive/core";
import { concat, NO_BYTES } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { encodeUtf16 } from "./names.ts";

const BLOCK_SIZE = 16;
const KEY_SIZE = 32;
const COUNTER_SIZE = 8;
const BYTES_PER_BATCH = 256 * 1024;
/** In place of a number of rounds: the salt and the password are the key as they stand. */
const NO_HASHING = 0x3f;
/** 2^19 rounds, as 7-Zip has, and a salt and an IV of 16 bytes each. */
const OWN_SETTINGS = Uint8Array.of(0xc0 | 19, 0xff);

interface Settings {
  /** The number of rounds is two to this power. */
  cost: number;
  salt: Uint8Array;
  iv: Uint8Array;
}

/** Derives each key once. Every block of an archive usually has the same salt, and a key takes 2^19 rounds. */
export class Keyring {
  readonly #context: Context;
  readonly #keys = new Map<string, Promise<Uint8Array>>();
  #ownSalt?: Uint8Array;

  constructor(context: Context) {
    this.#context = context;
  }

  /** Decrypts `size` bytes. The rest of the last block is padding. */
  async *decrypt(input: Source, properties: Uint8Array, size: number, password: string): AsyncGenerator<Uint8Array> {
    const settings = parseSettings(properties);
    const decrypt = aesCbcDecryptor(await this.#keyFor(password, settings), settings.iv);
    for (let left = size; left > 0; ) {
      const blocks = await input.read(Math.max(input.buffered - (input.buffered % BLOCK_SIZE), BLOCK_SIZE));
      yield decrypt(blocks).subarray(0, left);
      left -= blocks.length;
    }
  }

  /** Starts one block, with an IV of its own. `properties` are those of its coder. */
  async encryptor(output: Sink, password: string): Promise<Encoder & { properties: Uint8Array }> {
    this.#ownSalt ??= randomBytes(BLOCK_SIZE);
    const properties = concat([OWN_SETTINGS, this.#ownSalt, randomBytes(BLOCK_SIZE)]);
    const settings = parseSettings(properties);
    const encrypt = aesCbcEncryptor(await this.#keyFor(password, settings), settings.iv);
    let partial = NO_BYTES;
    function write(chunk: Uint8Array): MaybePromise<void> {
      const bytes = partial.length > 0 ? concat([partial, chunk]) : chunk;
      const whole = bytes.length - (bytes.length % BLOCK_SIZE);
      partial = bytes.subarray(whole);
      return output.writeAll([encrypt(bytes.subarray(0, whole))]);
    }
    return { properties, write, finish: () => write(new Uint8Array((BLOCK_SIZE - partial.length) % BLOCK_SIZE)) };
  }

  #keyFor(password: string, settings: Settings): Promise<Uint8Array> {
    const name = `${settings.cost} ${toHex(settings.salt)} ${password}`;
    const key = this.#keys.get(name) ?? deriveKey(password, settings, this.#context);
    this.#keys.set(name, key);
    return key;
  }
}

/** The top bits of the first byte, and the halves of the second, add up to the lengths of the salt and the IV. */
function parseSettings(properties: Uint8Array): Settings {
  const [first = 0, second = 0] = properties;
  const saltEnd = 2 + (first >> 7) + (second >> 4);
  const ivEnd = saltEnd + ((first >> 6) & 1) + (second & 0x0f);
  if (properties.length !== ivEnd && (properties.length > 1 || ivEnd > 2)) {
    throw new ArchiveError("unsupported", "the settings of the encryption are not understood");
  }
  const iv = new Uint8Array(BLOCK_SIZE);
  iv.set(properties.subarray(saltEnd, ivEnd));
  return { cost: first & 0x3f, salt: properties.subarray(2, saltEnd), iv };
}

/** One SHA-256 over all rounds, each of which is the salt, the password and the round's number. */
async function deriveKey(password: string, { cost, salt }: Settings, context: Context): Promise<Uint8Array> {
  const secret = concat([salt, encodeUtf16(password)]);
  if (cost === NO_HASHING) return concat([secret, new Uint8Array(KEY_SIZE)]).subarray(0, KEY_SIZE);
  const rounds = 2 ** cost;
  checkLimit(context.limits, "keyRounds", rounds);
  const roundSize = secret.length + COUNTER_SIZE;
  const batchRounds = Math.min(rounds, Math.ceil(BYTES_PER_BATCH / roundSize));
  const batch = new Uint8Array(batchRounds * roundSize);
  const view = viewOf(batch);
  for (let i = 0; i < batchRounds; i++) batch.set(secret, i * roundSize);
  const hash = createHash("sha256");
  for (let done = 0; done < rounds; done += batchRounds) {
    const count = Math.min(batchRounds, rounds - done);
    for (let i = 0, counter = secret.length; i < count; i++, counter += roundSize) {
      view.setUint32(counter, done + i, true);
      view.setUint32(counter + 4, (done + i) / 2 ** 32, true);
    }
    hash.update(batch.subarray(0, count * roundSize));
    await context.pace();
  }
  return hash.digest();
}
