import { crc32 } from "node:zlib";
import { join } from "testkit";
import { deriveRar3Key } from "../../../codecs/src/ciphers/rar3-key/index.ts";
import { encrypt, uint } from "./fields.ts";

const SALT = join("saltsalt");
const VERSIONS = { rar15: 15, rar2: 20 };
const keys = new Map();

export function block4(type, flags, ...fields) {
  const body = join(...fields);
  const header = join(uint(type, 1), uint(flags, 2), uint(7 + body.length, 2), body);
  return join(uint(crc32(header) & 0xffff, 2), header);
}

export const rar4 = {
  async cipherFor(password) {
    if (!keys.has(password)) keys.set(password, await deriveRar3Key(password, SALT, () => {}));
    const { aes, iv } = keys.get(password);
    return { encrypt: (bytes) => encrypt(aes, iv, bytes) };
  },

  seal: (header, cipher) => join(SALT, cipher.encrypt(header)),

  start({ solid, hasVolumes, oldNames, headerCipher }, number) {
    const volume = hasVolumes ? 0x01 | (oldNames ? 0 : 0x10) | (number === 0 ? 0x100 : 0) : 0;
    const flags = volume | (solid ? 0x08 : 0) | (headerCipher ? 0x80 : 0);
    return { plain: join("Rar!\x1a\x07\x00", block4(0x73, flags, new Uint8Array(6))), headers: [] };
  },

  end: (number, continues) => block4(0x7b, 0x4008 | continues, uint(number, 2)),

  fileHeader(file, { data, beganEarlier, continues }) {
    const { path, name = Buffer.from(path.replaceAll("/", "\\")), method, cipher, times = "", dosAttributes } = file;
    const isDirectory = file.type === "directory";
    const flags = [beganEarlier, continues, cipher, false, file.solid].reduce(
      (sum, set, i) => sum | (!!set << i),
      0x8000,
    );
    const extras = (file.large ? 0x100 : 0) | (file.unicode ? 0x200 : 0) | (cipher ? 0x400 : 0) | (times ? 0x1000 : 0);
    const typeBits = { directory: 0o040000, symlink: 0o120000 }[file.type] ?? 0o100000;
    const size = file.size ?? file.content.length;
    return block4(
      file.service ? 0x7a : 0x74,
      flags | extras | (isDirectory ? 0xe0 : 0xc0),
      uint(data.length, 4),
      uint(size % 2 ** 32, 4),
      uint(dosAttributes === undefined ? 3 : 2, 1),
      uint(file.crc ?? crc32(continues ? data : file.content), 4),
      uint(0x50437a8f, 4), // 2020-02-03 15:20:30
      uint(file.version ?? VERSIONS[method] ?? 29, 1),
      uint(method === "stored" ? 0x30 : 0x33, 1),
      uint(name.length, 2),
      uint(dosAttributes ?? typeBits | (file.mode ?? 0o755), 4),
      file.large ? join(uint(0, 4), uint(Math.floor(size / 2 ** 32), 4)) : "",
      name,
      cipher ? SALT : "",
      times,
    );
  },
};
