import zlib from "node:zlib";
import { bytesOf, noise } from "testkit";
import { expect, test } from "vitest";
import { adler32 } from "../src/checksums/adler32/index.ts";
import { crc32 as nodeCrc32 } from "../src/checksums/crc32/crc32.node.ts";
import { crc32 as portableCrc32 } from "../src/checksums/crc32/crc32.portable.ts";
import { toHex } from "../src/ciphers/crypto/index.ts";
import * as node from "../src/ciphers/crypto/primitives.node.ts";
import * as portable from "../src/ciphers/crypto/primitives.portable.ts";

const data = noise(70_000);

test.each([nodeCrc32, portableCrc32])("CRC-32 agrees with gzip's, in pieces too", (crc32) => {
  expect(crc32(bytesOf("123456789"))).toBe(0xcbf43926);
  const pieces = [data.subarray(0, 7), new Uint8Array(0), data.subarray(7)];
  expect(pieces.reduce((crc, piece) => crc32(piece, crc), 0)).toBe(zlib.gzipSync(data).subarray(-8).readUInt32LE());
});

test("Adler-32 agrees with zlib's, also where its sums grow fastest", () => {
  for (const bytes of [data, new Uint8Array(70_000).fill(255)]) {
    expect(adler32(bytes.subarray(9), adler32(bytes.subarray(0, 9)))).toBe(
      zlib.deflateSync(bytes).subarray(-4).readUInt32BE(),
    );
  }
});

test("the browser's hashes and ciphers agree with Node's", async () => {
  const [key, iv, blocks] = [noise(32, 2), noise(16, 3), noise(64, 4)];
  const results = async ({ createHash, createHmac, pbkdf2, aesCbcDecryptor, aesEcbEncryptor }) => {
    const decrypt = aesCbcDecryptor(key, iv);
    return [
      ...["md5", "sha1", "sha224", "sha256", "sha384", "sha512"].map((name) => createHash(name).update(data).digest()),
      createHmac("sha1", key).update(data).digest(),
      await pbkdf2("sha256", key, iv, 10, 40),
      decrypt(blocks.subarray(0, 32)),
      decrypt(blocks.subarray(32)),
      aesEcbEncryptor(key.subarray(8))(blocks),
    ].map(toHex);
  };
  expect(await results(portable)).toEqual(await results(node));
});
