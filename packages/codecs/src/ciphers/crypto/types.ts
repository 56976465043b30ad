export type HashName = "md5" | "sha1" | "sha224" | "sha256" | "sha384" | "sha512";

export interface Hmac {
  update(bytes: Uint8Array): Hmac;
  digest(): Uint8Array;
}

export interface Hash extends Hmac {
  update(bytes: Uint8Array): Hash;
  /** An independent hash in the same state, for the digest of a prefix. */
  copy(): Hash;
}

/** Turns whole 16-byte blocks into as many new ones, carrying its state from call to call. */
export type BlockCipher = (blocks: Uint8Array) => Uint8Array;
