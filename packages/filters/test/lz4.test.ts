import { loadXxHash } from "@raft-archive/codecs/checksums/xxhash";
import {
  compress,
  decompress,
  failureOf,
  flipped,
  inChunks,
  join,
  noise,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
  textOf,
} from "testkit";
import { expect, test } from "vitest";

const lz4 = (data, ...flags) => run("lz4", ["-c", ...flags, "data"], { cwd: scratch({ data }) }).stdout;
// With 64 KiB blocks, the second is stored and the third refers to it.
const mixed = join(
  prose(65_536),
  noise(65_536),
  noise(65_536).subarray(30_000),
  new Uint8Array(300_000),
  prose(300_000),
);

const uint32 = (value) => new Uint8Array(Uint32Array.of(value).buffer);
const hash = await loadXxHash();
function frame(descriptor, ...blocks) {
  const checkByte = Uint8Array.of(hash.xxh32().update(join(descriptor)).digest() >> 8);
  return join("\x04\x22\x4d\x18", descriptor, checkByte, ...blocks, uint32(0));
}
const block = (body) => join(uint32(body.length), body);
const stored = (body) => join(uint32(0x8000_0000 + body.length), body);
const [LINKED, INDEPENDENT, LEGACY] = ["\x40\x40", "\x60\x40", "\x02\x21\x4c\x18"];

for (const flags of [
  "-B4",
  "-B4 -BD",
  "-9 -B5 -BD -BX",
  "-B100 -BD",
  "-B7 --content-size",
  "--no-frame-crc --fast=9",
  "-l",
]) {
  testWith("lz4")(`we read lz4 ${flags}`, async () => {
    expect(sameBytes(await decompress(lz4(mixed, ...flags.split(" "))), mixed)).toBe(true);
  });
}

testWith("lz4")("each of the three checksums is verified", async () => {
  const file = lz4(prose(500), "-BX");
  for (const offset of [6, -9, -1]) expect((await failureOf(decompress(flipped(file, offset)))).code).toBe("checksum");
});

testWith("lz4")("a dictionary is named as the cause", async () => {
  const cwd = scratch({ dictionary: prose(3000) });
  const file = run("lz4", ["-c", "-D", "dictionary"], { cwd, input: prose(2000) }).stdout;
  expect((await failureOf(decompress(file))).message).toContain("needs a dictionary");
});

testWith("lz4")("a legacy frame has blocks of 8 MiB, and a damaged size between them is no end", async () => {
  const data = join(new Uint8Array(9_000_000), "end");
  const file = lz4(data, "-l");
  const secondBlock = 8 + Buffer.from(file).readUInt32LE(4);
  expect(sameBytes(await decompress(file), data)).toBe(true);
  expect((await failureOf(decompress(flipped(file, secondBlock + 3)))).code).toBe("corrupt");
  for (const length of [5, 100, secondBlock + 1, secondBlock + 4, -1]) {
    expect((await failureOf(decompress(file.subarray(0, length)))).code).toBe("truncated");
  }
});

test("a legacy frame ends at another frame, at padding, or at the size that Linux appends", async () => {
  const legacy = join(LEGACY, block("\x20hi"));
  const file = join(legacy, legacy, await compress("!", "lz4"), legacy, new Uint8Array(9), LEGACY, legacy, uint32(2));
  expect(textOf(await decompress(inChunks(file)))).toBe("hihi!hihi");
});

test.each([
  ["a match into a stored block", frame(LINKED, stored("abcd"), block("\x00\x04\0\x10!")), "abcdabcd!"],
  ["an empty stored block", frame(INDEPENDENT, stored(""), block("\0"), stored("a")), "a"],
  ["a match that overlaps itself", frame(INDEPENDENT, block("\x2fab\x02\0\x01\x10!")), `${"ab".repeat(11)}!`],
  ["a dictionary that is named but not used", frame("\x61\x40\x01\0\0\0", stored("a")), "a"],
])("reads %s", async (_, file, expected) => {
  expect(textOf(await decompress(file))).toBe(expected);
});

test.each([
  ["starts before", frame(INDEPENDENT, stored("abcd"), block("\x00\x04\0\x10!"))],
  ["starts before", join(frame(LINKED, stored("abcd")), frame(LINKED, block("\x00\x04\0\x10!")))],
  ["no offset", frame(LINKED, block("\x10a\0\0\x10!"))],
  ["ends within a sequence", frame(LINKED, block("\x10a\x01\0"))],
  ["ends within a sequence", frame(LINKED, block("\xf0\xff\xff"))],
  ["longer than its frame allows", frame(LINKED, block(`\x1fa\x01\0${"\xff".repeat(257)}\0\x10!`))],
  ["longer than its frame allows", frame(LINKED, uint32(65_537))],
  ["the 3 bytes that it declares", frame("\x68\x40\x03\0\0\0\0\0\0\0", stored("hi"))],
  ["unknown version", frame("\xa0\x40")],
])("refuses a frame with the words: %s", async (words, file) => {
  expect((await failureOf(decompress(file))).message).toContain(words);
});
