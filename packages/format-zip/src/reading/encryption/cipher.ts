import type { Chunks, MaybePromise } from "@raft-archive/core";

/** One entry's encryption, with its preamble already read. */
export interface Cipher {
  /** True if wrong passwords pass `open` often enough to be the likeliest cause of bad data. */
  weakCheck: boolean;
  /** The rest of the data, decrypted, or undefined for a wrong password. */
  open(password: Uint8Array): MaybePromise<Chunks | undefined>;
}
