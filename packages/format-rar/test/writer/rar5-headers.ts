import { createHash, createHmac, pbkdf2Sync } from "node:crypto";
import { crc32 } from "node:zlib";
import { join } from "testkit";
import { Blake2sp } from "../../../codecs/src/checksums/blake2sp/index.ts";
import { counted, encrypt, uint, variable } from "./fields.ts";

const SALT = join("sixteen of salt.");
const IV = join("a vector of 16 b");
const ROUNDS_EXPONENT = 6;

const fieldsOf = (values) => join(...values.map((value) => (typeof value === "number" ? variable(value) : value)));
const fold = (digest, length) =>
  digest.reduce((sum, byte, i) => sum.with(i % length, sum[i % length] ^ byte), new Uint8Array(length));

/** Numbers become variable-length integers. */
export const record = (...values) => counted(fieldsOf(values));

export function block5(...values) {
  const header = record(...values);
  return join(uint(crc32(header), 4), header);
}

export const rar5 = {
  async cipherFor(password, { passwordCheck = true, statedExponent = ROUNDS_EXPONENT }) {
    const [key, checksumKey, third] = [0, 16, 32].map((extra) =>
      pbkdf2Sync(password, SALT, 2 ** ROUNDS_EXPONENT + extra, 32, "sha256"),
    );
    const check = fold(third, 8);
    const storedCheck = passwordCheck ? join(check, createHash("sha256").update(check).digest().subarray(0, 4)) : "";
    return {
      encrypt: (bytes) => encrypt(key, IV, bytes),
      keyed: (digest) => createHmac("sha256", checksumKey).update(digest).digest(),
      fields: (flags, iv) => [0, flags | passwordCheck, uint(statedExponent, 1), SALT, iv, storedCheck],
    };
  },

  seal: (header, cipher) => join(IV, cipher.encrypt(header)),

  start({ solid, hasVolumes, headerCipher }, number) {
    const flags = (hasVolumes ? 0x01 : 0) | (number > 0 ? 0x02 : 0) | (solid ? 0x04 : 0);
    const plain = join("Rar!\x1a\x07\x01\x00", headerCipher ? block5(4, 0, ...headerCipher.fields(0, "")) : "");
    return { plain, headers: [block5(1, 0, flags, number || "")] };
  },

  end: (_, continues) => block5(5, 0, Number(continues)),

  fileHeader(file, { data, beganEarlier, continues }) {
    const { path, name = path, method, cipher, records = [], dosAttributes, exponent = 5, blake2sp } = file;
    const covered = continues ? data : file.content;
    const isKeyed = cipher && !continues;
    const digest = blake2sp ? new Blake2sp().update(covered).digest() : uint(file.crc ?? crc32(covered), 4);
    const checksum = isKeyed ? fold(cipher.keyed(digest), digest.length) : digest;
    const extra = join(
      cipher ? record(1, ...cipher.fields(isKeyed ? 2 : 0, IV)) : "",
      blake2sp ? record(2, 0, checksum) : "",
      ...records,
    );
    const version = file.version ?? (method === "rar7" ? 1 : 0);
    const isDirectory = file.type === "directory";
    return block5(
      file.service ? 3 : 2,
      (extra.length > 0 ? 0x01 : 0) | 0x02 | (beganEarlier ? 0x08 : 0) | (continues ? 0x10 : 0),
      extra.length || "",
      data.length,
      (isDirectory ? 0x01 : 0) | 0x02 | (blake2sp ? 0 : 0x04) | (file.unknownSize ? 0x08 : 0),
      file.unknownSize ? 0 : (file.size ?? file.content.length),
      dosAttributes ?? (isDirectory ? 0o040000 : 0o100000) | (file.mode ?? 0o755),
      uint(1_600_000_000, 4),
      blake2sp ? "" : checksum,
      version |
        (file.solid ? 0x40 : 0) |
        (method === "stored" ? 0 : 3 << 7) |
        (exponent << 10) |
        (file.compressionBits ?? 0),
      dosAttributes === undefined ? 1 : 0,
      counted(name),
      extra,
    );
  },
};
