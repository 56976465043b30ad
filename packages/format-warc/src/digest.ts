import { createHash, type HashName, toHex } from "@raft-archive/codecs/ciphers/crypto";
import type { Chunks } from "@raft-archive/core";
import { decodeLatin1, verifyDigest } from "@raft-archive/kit";

const ALGORITHMS: readonly HashName[] = ["md5", "sha1", "sha224", "sha256", "sha384", "sha512"];
const BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

export interface Digest {
  algorithm: HashName;
  value: string;
}

/** Reads "algorithm:value". Undefined if the algorithm is not known. */
export function parseDigest(field: string): Digest | undefined {
  const [label, value = ""] = field.split(":");
  const algorithm = ALGORITHMS.find((name) => name === label.toLowerCase().replace("-", ""));
  return algorithm && { algorithm, value: value.trim().replace(/=+$/, "") };
}

export function verified(content: Chunks, { algorithm, value }: Digest): Chunks {
  return verifyDigest(content, createHash(algorithm), (digest) => spells(value, digest));
}

/** The standard leaves the encoding open. Base32 is customary, and hex and base64 occur. */
function spells(value: string, digest: Uint8Array): boolean {
  if (value.toUpperCase() === toBase32(digest) || value.toLowerCase() === toHex(digest)) return true;
  return value.replaceAll("-", "+").replaceAll("_", "/") === btoa(decodeLatin1(digest)).replace(/=+$/, "");
}

/** Without padding. */
export function toBase32(bytes: Uint8Array): string {
  let text = "";
  for (let bit = 0; bit < bytes.length * 8; bit += 5) {
    const pair = (bytes[bit >> 3] << 8) | (bytes[(bit >> 3) + 1] ?? 0);
    text += BASE32[(pair >> (11 - (bit & 7))) & 31];
  }
  return text;
}
