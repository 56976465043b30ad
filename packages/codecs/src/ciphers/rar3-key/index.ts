import type { MaybePromise } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import { createHash } from "../crypto/index.ts";

export const RAR3_KEY_ROUNDS: number = 2 ** 18;

const KEY_SIZE = 16;
const COUNTER_SIZE = 3;
const SHA1_BLOCK_SIZE = 64;
/** Each batch of rounds gives one byte of the initialisation vector. */
const ROUNDS_PER_BATCH = RAR3_KEY_ROUNDS / KEY_SIZE;

const schedule = new Int32Array(80);

/** One SHA-1 over the password, the salt and the number of the round, for every round. `pace` is awaited on the way. */
export async function deriveRar3Key(
  password: string,
  salt: Uint8Array,
  pace: () => MaybePromise<void>,
): Promise<{ aes: Uint8Array; iv: Uint8Array }> {
  const seed = new Uint8Array(2 * password.length + salt.length);
  for (let i = 0; i < password.length; i++) viewOf(seed).setUint16(2 * i, password.charCodeAt(i), true);
  seed.set(salt, 2 * password.length);

  const roundSize = seed.length + COUNTER_SIZE;
  const batch = new Uint8Array(roundSize * ROUNDS_PER_BATCH);
  const hash = createHash("sha1");
  const iv = new Uint8Array(KEY_SIZE);
  for (let number = 0; number < KEY_SIZE; number++) {
    fillBatch(batch, seed, number * ROUNDS_PER_BATCH);
    hash.update(batch.subarray(0, roundSize));
    iv[number] = hash.copy().digest()[19];
    hash.update(batch.subarray(roundSize));
    await pace();
  }
  const digest = hash.digest();
  // The digest's words are taken as little-endian.
  return { aes: Uint8Array.from({ length: KEY_SIZE }, (_, i) => digest[i ^ 3]), iv };
}

/** A batch is a whole number of SHA-1 blocks, so a position in it tells the position in a block. */
function fillBatch(batch: Uint8Array, seed: Uint8Array, firstRound: number): void {
  const view = viewOf(seed);
  for (let at = 0, round = firstRound; at < batch.length; round++) {
    batch.set(seed, at);
    // RAR's SHA-1 overwrote each block that it hashed in place, and the keys of long passwords depend on that.
    const firstInPlace = SHA1_BLOCK_SIZE - (at % SHA1_BLOCK_SIZE);
    for (let block = firstInPlace; block + SHA1_BLOCK_SIZE <= seed.length; block += SHA1_BLOCK_SIZE) {
      overwriteWithSchedule(view, block);
    }
    at += seed.length;
    batch[at++] = round;
    batch[at++] = round >> 8;
    batch[at++] = round >> 16;
  }
}

/** Replaces a block by the last 16 of the 80 words that SHA-1 expands it to, little-endian. */
function overwriteWithSchedule(bytes: DataView, start: number): void {
  for (let i = 0; i < 16; i++) schedule[i] = bytes.getInt32(start + 4 * i);
  for (let i = 16; i < 80; i++) {
    const mixed = schedule[i - 3] ^ schedule[i - 8] ^ schedule[i - 14] ^ schedule[i - 16];
    schedule[i] = (mixed << 1) | (mixed >>> 31);
  }
  for (let i = 0; i < 16; i++) bytes.setInt32(start + 4 * i, schedule[64 + i], true);
}
