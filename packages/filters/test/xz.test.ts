import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import {
  compress,
  decompress,
  failureOf,
  flipped,
  join,
  noise,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
} from "testkit";
import { expect } from "vitest";

const withXz = testWith("xz");
const xz = (input, ...args) => run("xz", ["-c", ...args], { input }).stdout;
const data = join(prose(20_000), noise(10_000), prose(9000));

/** Sets a byte, and mends the CRC-32 that follows the bytes from `start` to `end`. */
function edited(file, [start, end], offset, value) {
  const copy = Buffer.from(file);
  copy[offset] = value;
  copy.writeUint32LE(crc32(copy.subarray(start, end)), end);
  return copy;
}

for (const settings of [
  "--check=none -0",
  "--check=crc32 -1e",
  "--check=sha256 --block-size=7001 -0",
  "--threads=2 --block-size=20000 -0",
  "--block-size=300 -0",
  "--lzma2=preset=1,lc=0,lp=4,pb=4",
  "--lzma2=preset=1,lc=4,lp=0,pb=0,dict=6KiB",
  "--delta=dist=4 --x86=start=100 --arm --lzma2=preset=0 --block-size=25001",
]) {
  withXz(`we read xz ${settings}`, async () => {
    expect(sameBytes(await decompress(xz(data, ...settings.split(" "))), data)).toBe(true);
  });
}

withXz("what does not compress is stored, at the start and in the middle, both ways", async () => {
  const mixed = join(noise(66_000), prose(20_000), noise(132_000, 2), prose(20_000));
  const file = await compress(mixed, "xz", { level: 4 });
  expect(sameBytes(xz(file, "-d"), mixed)).toBe(true);
  expect(sameBytes(await decompress(xz(mixed, "-0")), mixed)).toBe(true);
  for (const start of [1000, 150_000]) expect(Buffer.from(file).includes(mixed.subarray(start, start + 99))).toBe(true);
});

withXz("xz lists our blocks, with a CRC-64 and their sizes", async () => {
  const file = await compress(new Uint8Array(2_200_000), "xz", { level: 0 });
  const blocks = run("xz", ["--robot", "-lvv", "file"], { cwd: scratch({ file }) }).text.match(/^block.*/gm);
  expect(blocks.map((line) => line.split("\t")).map((row) => [row[7], row[9], row[12]])).toEqual([
    ["2097152", "CRC64", "cu"],
    ["102848", "CRC64", "cu"],
  ]);
});

withXz("each kind of check finds a changed byte in stored data", async () => {
  for (const check of ["crc32", "crc64", "sha256"]) {
    expect((await failureOf(decompress(flipped(xz(noise(500), `--check=${check}`), 100)))).code).toBe("checksum");
  }
});

withXz("fields that are wrong under a right CRC-32 are errors that say so", async () => {
  // The block header is: size, flags, coded size, size, filter, length of properties, dictionary, padding.
  const file = xz(prose(50), "--threads=2", "--block-size=100", "-0");
  const streamFlags = [6, 8];
  const blockHeader = [12, 12 + file[12] * 4];
  const index = [file.length - 20, file.length - 16];
  for (const [part, offset, value, code, cause] of [
    [streamFlags, 6, 1, "unsupported", "flags"],
    [streamFlags, 7, 2, "unsupported", "integrity check 2"],
    [blockHeader, 13, 0xc4, "unsupported", "options"],
    [blockHeader, 14, file[14] + 1, "corrupt", "stated size"],
    [blockHeader, 15, 49, "corrupt", "stated size"],
    [blockHeader, 15, 51, "corrupt", "stated size"],
    [blockHeader, 16, 0x22, "unsupported", "filter 0x22"],
    [blockHeader, 17, 0x7f, "corrupt", "too short"],
    [blockHeader, 18, 41, "corrupt", "dictionary size"],
    [blockHeader, 19, 1, "unsupported", "options"],
    [index, index[0] + 1, 2, "corrupt", "index"],
    [index, index[0] + 3, 51, "corrupt", "index"],
  ]) {
    const error = await failureOf(decompress(edited(file, part, offset, value)));
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(cause)]);
  }
});
