import zlib from "node:zlib";
import { join, noise, openArchive, prose } from "testkit";
import { afterAll, beforeAll } from "vitest";

/** Blocks of 16 KiB in gzip and 32 KiB in zstd, so that a small archive has many. */
export function useSmallBlocks() {
  const before = globalThis.raftRehearsal;
  beforeAll(() => {
    globalThis.raftRehearsal = { spoils: true, shrinks: 64 };
  });
  afterAll(() => {
    globalThis.raftRehearsal = before;
  });
}

export const sampleFiles = (count = 12) =>
  Array.from({ length: count }, (_, i) => ({
    path: `d${i % 3}/f${i}`,
    mtime: new Date(1e12),
    content: (i % 2 ? prose : noise)(1 + ((i * 7919) % 40_000), i + 1),
  }));

/** An input that counts what is read of it. */
export function counted(bytes) {
  const input = {
    size: bytes.length,
    taken: 0,
    readAt(position, length) {
      input.taken += length;
      return bytes.subarray(position, position + length);
    },
  };
  return input;
}

export async function get(input, path, options) {
  const archive = await openArchive(input, options);
  try {
    return await (await archive.get(path))?.bytes();
  } finally {
    await archive.close();
  }
}

// A second implementation of docs/index-format.md, which shares no code with the product.

const HEAD = `001${"01000"}${"10000"}1111${"000000000100000010"}${"000".repeat(11)}010000`;
const TAIL = "11111100000110010101111111";
const bitsOf = (bytes) => [...bytes].map((byte) => [...byte.toString(2).padStart(8, "0")].reverse().join("")).join("");
const bytesOfBits = (bits) =>
  Buffer.from(bits.match(/.{8}/g).map((eight) => Number.parseInt([...eight].reverse().join(""), 2)));
const inverted = (bits, count) => bits.slice(0, count).replace(/./g, (bit) => 1 - bit) + bits.slice(count);

function carried(carriers) {
  const messages = bitsOf(carriers)
    .match(/.{472}/g)
    .map((carrier) => {
      const symbols = carrier.slice(HEAD.length, -TAIL.length).replaceAll("11", "1");
      return inverted(symbols.slice(0, 232), bytesOfBits(symbols.slice(232).replace(/(.)./g, "$1"))[0]);
    });
  return bytesOfBits(messages.join(""));
}

function carriersOf(bytes) {
  const carriers = bitsOf(bytes)
    .match(/.{1,232}/g)
    .map((short) => {
      const bits = short.padEnd(232, "0");
      let count = 0;
      while (inverted(bits, count).replaceAll("0", "").length !== 116) count++;
      const symbols = inverted(bits, count) + bitsOf([count]).replace(/./g, (bit) => bit + (1 - bit));
      return HEAD + symbols.replaceAll("1", "11") + TAIL;
    });
  return bytesOfBits(carriers.join(""));
}

export const crcOf = (bytes) => zlib.gzipSync(bytes).subarray(-8).readUint32LE();

export function takeApart(file) {
  const footer = carried(file.subarray(-69, -10));
  const offset = Number(footer.readBigUint64LE(8));
  const tables = carried(file.subarray(offset, -69)).subarray(0, footer.readUint32LE(16));
  const end = 16 + 8 * Math.ceil(Number(tables.readBigUint64LE(0)) / tables.readUint32LE(8));
  const entries = tables.readUint32LE(12) > 0 ? zlib.inflateRawSync(tables.subarray(end)) : undefined;
  return {
    front: file.subarray(0, offset),
    records: tables.subarray(0, end),
    entries,
    version: 1,
    trailer: file.subarray(-8),
  };
}

/** With right checksums, whatever the parts say. */
export function putTogether({ front, records, entries, version, trailer, tablesCrc }) {
  const tables = Buffer.concat([records, entries ? zlib.deflateRawSync(entries) : Buffer.alloc(0)]);
  tables.writeUint32LE(entries?.length ?? 0, 12);
  const footer = Buffer.alloc(29);
  footer.write("RAFTIDX");
  footer[7] = version;
  footer.writeBigUint64LE(BigInt(front.length), 8);
  footer.writeUint32LE(tables.length, 16);
  footer.writeUint32LE(tablesCrc ?? crcOf(tables), 20);
  footer.writeUint32LE(crcOf(footer.subarray(0, 25)), 25);
  return join(front, carriersOf(tables), carriersOf(footer), "\x03\0", trailer);
}
