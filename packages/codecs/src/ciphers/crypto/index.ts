export {
  aesCbcDecryptor,
  aesCbcEncryptor,
  aesEcbEncryptor,
  createHash,
  createHmac,
  pbkdf2,
} from "#platform/ciphers/crypto/primitives";
export type { BlockCipher, Hash, HashName, Hmac } from "./types.ts";

/** From the system's source of randomness; at most 64 KiB. */
export function randomBytes(length: number): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(length));
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function toHex(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += HEX[byte];
  return text;
}
