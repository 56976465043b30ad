import { ArchiveError, type Chunks, type ReadContext } from "@raft-archive/core";
import { drain } from "@raft-archive/core/contract";
import { verified } from "./checksums.ts";
import { Decoding } from "./decoding.ts";
import { decrypt, doubtfulPassword, hasPasswordCheck, type Key, type Keyring } from "./keys.ts";
import type { Member } from "./members.ts";

/** A password that decodes this much of a member without a fault is taken to be right. */
const TRIAL_SIZE = 16 * 1024 * 1024;
const SYMPTOMS_OF_WRONG_KEY = ["corrupt", "checksum", "unsupported"];
const NO_PART_CRC = 0xffffffff;

/** Turns members into their content: decrypted, decoded and verified. */
export class Contents {
  readonly #context: ReadContext;
  readonly #keyring: Keyring;
  readonly #canReread: boolean;
  readonly #decoding: Decoding;
  /** The password that opened the last member. Solid members share theirs. */
  #lastPassword: string | undefined;

  constructor(context: ReadContext, keyring: Keyring, canReread: boolean) {
    this.#context = context;
    this.#keyring = keyring;
    this.#canReread = canReread;
    this.#decoding = new Decoding(context, async (member) => dataOf(member, await this.#unlock(member)));
  }

  async *read(member: Member): AsyncGenerator<Uint8Array> {
    const key = await this.#unlock(member);
    try {
      yield* contentOf(member, key, this.#decoding);
    } catch (error) {
      throw isSymptom(error) ? await this.#explain(error, member, key) : error;
    }
  }

  /** Keeps a solid archive's state up to date where the input cannot come back to `member`. */
  async pass(member: Member): Promise<void> {
    if (member.compressed) await this.#decoding.finish(member);
  }

  /** Throws if the member cannot be read at all. */
  async #unlock(member: Member): Promise<Key | undefined> {
    const { refusal, encryption } = member.packing;
    if (refusal) throw refusal;
    if (!encryption) return undefined;
    if (member.password !== undefined) return this.#keyring.keyFor(encryption, member.password);
    return this.#keyring.unlock(member.path, encryption, async (key, password) => {
      if (!(await this.#accepts(member, password))) return undefined;
      this.#lastPassword = member.password = password;
      return key;
    });
  }

  /** Without a password check, only decoding tells. That is worth doing twice only if there may be another password. */
  async #accepts(member: Member, password: string): Promise<boolean> {
    const hasChoice = typeof this.#context.options.password === "function";
    if (this.#isProven(member) || !hasChoice || !this.#canReread) return true;
    if (member.previous && this.#lastPassword !== undefined) return password === this.#lastPassword;
    // A solid member cannot be decoded by itself, so the first one is tried for it.
    const { first } = member;
    const { encryption, refusal } = first.packing;
    if (!encryption || refusal) return true;
    const key = await this.#keyring.keyFor(encryption, password);
    let length = 0;
    try {
      const decoding = new Decoding(this.#context, async () => dataOf(first, key));
      for await (const chunk of contentOf(first, key, decoding)) {
        length += chunk.length;
        if (length > TRIAL_SIZE) break;
        await this.#context.pace();
      }
      return true;
    } catch (error) {
      if (isSymptom(error)) return false;
      throw error;
    }
  }

  #isProven({ packing: { encryption } }: Member): boolean {
    return !encryption || hasPasswordCheck(encryption) || this.#keyring.headerPassword !== undefined;
  }

  async #explain(error: ArchiveError, member: Member, key: Key | undefined): Promise<ArchiveError> {
    const volume = this.#canReread ? await findDamagedVolume(member, key) : undefined;
    if (volume) return new ArchiveError("checksum", `its data in ${volume} is damaged`, { cause: error });
    return this.#isProven(member) ? error : doubtfulPassword(error);
  }
}

function isSymptom(error: unknown): error is ArchiveError {
  return error instanceof ArchiveError && SYMPTOMS_OF_WRONG_KEY.includes(error.code);
}

function dataOf(member: Member, key: Key | undefined): Chunks {
  return key ? decrypt(member.data(), key) : member.data();
}

function contentOf(member: Member, key: Key | undefined, decoding: Decoding): Chunks {
  const { size } = member.packing;
  let chunks: Chunks;
  if (member.compressed) chunks = decoding.decode(member);
  else chunks = key && size !== undefined ? withoutPadding(dataOf(member, key), size) : dataOf(member, key);
  const stated = () => member.pass().then(() => member.lastPart.checksums);
  return verified(chunks, member.lastPart.checksums, stated, key);
}

async function* withoutPadding(chunks: Chunks, size: number): AsyncGenerator<Uint8Array> {
  let left = size;
  for await (const chunk of chunks) {
    yield chunk.subarray(0, left);
    left = Math.max(left - chunk.length, 0);
  }
}

/** Every part but the last has a checksum of its own. The content's covers them all, so they serve to place a fault. */
async function findDamagedVolume({ parts }: Member, key: Key | undefined): Promise<string | undefined> {
  for (const { read, checksums, continues, volume } of parts) {
    if (!continues || checksums.crc32 === NO_PART_CRC) continue;
    try {
      await drain(verified(read(), checksums, async () => checksums, key));
    } catch (error) {
      if (isSymptom(error)) return volume;
      throw error;
    }
  }
  return undefined;
}
