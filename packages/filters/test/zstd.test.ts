import { decodeZstdFrame } from "@raft-archive/codecs/compressors/zstd";
import { DEFAULT_LIMITS, Source } from "@raft-archive/core";
import {
  compress,
  decompress,
  failureOf,
  flipped,
  gather,
  inChunks,
  join,
  noise,
  prose,
  run,
  sameBytes,
  scratch,
  seededRandom,
  testWith,
  textOf,
} from "testkit";
import { expect, test } from "vitest";

const zstd = (input, ...flags) => run("zstd", ["-c", ...flags], { input }).stdout;
const mixed = join(
  prose(300_000),
  noise(140_000),
  new Uint8Array(280_000),
  noise(90_000).map((byte) => byte & 3),
  prose(99_000),
);

const MAGIC = "\x28\xb5\x2f\xfd";
function block(type, body, { last = true, size = body.length } = {}) {
  const header = (size << 3) | (type << 1) | Number(last);
  return join(Uint8Array.of(header, header >> 8, header >> 16), body);
}
/** A frame with a window of 1 KiB and no checksum. */
const frame = (...blocks) => join(MAGIC, "\0\0", ...blocks);
/** The literals "abcd" and one sequence, whose symbols are given by RLE tables. */
const sequence = (literalLength, offset, matchLength, bits) =>
  block(2, join("\x20abcd\x01\x54", Uint8Array.of(literalLength, offset, matchLength, bits)));

for (const flags of [
  "--fast=5",
  "-19",
  "--no-check --no-compress-literals",
  "-5 --zstd=wlog=10",
  "-16 --zstd=wlog=17,mml=3",
  "--target-compressed-block-size=1400",
  "--long=31",
  `--stream-size=${mixed.length}`,
]) {
  testWith("zstd")(`we read zstd ${flags}`, async () => {
    expect(sameBytes(await decompress(zstd(mixed, ...flags.split(" "))), mixed)).toBe(true);
  });
}

testWith("zstd")("a match may reach 64 MiB back, within the memory limit", async () => {
  const data = join(noise(5000), new Uint8Array(2 ** 26), noise(5000));
  const file = zstd(data, "-1", "--long=27");
  expect(file.length).toBeLessThan(9000);
  expect(sameBytes(await decompress(file), data)).toBe(true);
  expect((await failureOf(decompress(file, { limits: { decoderMemory: 2 ** 22 } }))).code).toBe("limit");
});

test.runIf(process.env.LARGE)(
  "the largest window works to its far end and beyond",
  async () => {
    const more = { last: false };
    const zeroBlocks = [...Array(16_383).fill(131_072), 131_068].map((size) => block(1, "\0", { ...more, size }));
    const farMatch = block(2, "\0\x01\x54\0\x1f\x01\x03\0\0\x80", more);
    const textBlocks = (await compress(prose(600_000), "zstd")).subarray(9, -4);
    const file = join(MAGIC, "\0\xa8", block(0, "far!", more), ...zeroBlocks, farMatch, textBlocks);
    const source = new Source(
      decodeZstdFrame(new Source(file), { limits: { ...DEFAULT_LIMITS, decoderMemory: Infinity } }),
    );
    await source.skip(2 ** 31);
    expect(sameBytes(await gather(source.chunks()), join("far!", prose(600_000)))).toBe(true);
  },
  600_000,
);

testWith("zstd")("a huge window costs nothing until data fills it", async () => {
  const file = zstd(prose(5000), "--long=31");
  expect(sameBytes(await decompress(file, { limits: { decoderMemory: 300_000 } }), prose(5000))).toBe(true);
});

testWith("zstd")("a block may hold over 32,512 sequences, in both directions", async () => {
  const random = seededRandom();
  const words = Array.from({ length: 8192 }, (_, i) => noise(4, i + 1));
  const data = Buffer.concat(Array.from({ length: 70_000 }, () => words[random(words.length)]));
  expect(sameBytes(await decompress(zstd(data, "-19")), data)).toBe(true);
  expect(sameBytes(zstd(await compress(data, "zstd", { level: 19 }), "-d"), data)).toBe(true);
});

testWith("pzstd")("we read pzstd, which starts with a skippable frame", async () => {
  expect(sameBytes(await decompress(run("pzstd", ["-1", "-c"], { input: mixed }).stdout), mixed)).toBe(true);
});

testWith("zstd")("a dictionary is named as the cause, whether the frame states it or not", async () => {
  const stated = await failureOf(decompress(join(MAGIC, "\x02\0\x39\x30", block(0, "hi"))));
  expect(stated).toMatchObject({ code: "unsupported", message: expect.stringContaining("dictionary, number 12345") });
  const cwd = scratch({ dictionary: prose(3000) });
  const unstated = run("zstd", ["-c", "-D", "dictionary"], { cwd, input: prose(2000) }).stdout;
  expect((await failureOf(decompress(unstated))).message).toContain("needs a dictionary");
});

test("we write a checksum and verify it", async () => {
  expect((await failureOf(decompress(flipped(await compress(mixed, "zstd"), -1)))).code).toBe("checksum");
});

test("the codec takes one frame and leaves the source behind it", async () => {
  const source = new Source(inChunks(join("P*M\x18\x01\0\0\0x", await compress("hi", "zstd"), "rest")));
  expect(textOf(await gather(decodeZstdFrame(source, { limits: DEFAULT_LIMITS })))).toBe("");
  expect(textOf(await gather(decodeZstdFrame(source, { limits: DEFAULT_LIMITS })))).toBe("hi");
  expect(textOf(await gather(source.chunks()))).toBe("rest");
});

test("frames that are decoded in turns do not disturb each other", async () => {
  const contents = [prose(400_000, 1), noise(400_000).map((byte) => byte & 15)];
  const files = await Promise.all(contents.map((content) => compress(content, "zstd")));
  const read = await Promise.all(files.map((file) => decompress(inChunks(file, [5000]))));
  expect(read.map((bytes, i) => sameBytes(bytes, contents[i]))).toEqual([true, true]);
});

test.each([
  ["an RLE block", frame(block(1, "x", { size: 5 })), "xxxxx"],
  ["empty blocks", frame(block(0, "", { last: false }), block(0, "a", { last: false }), block(2, "\0\0")), "a"],
  ["RLE literals", frame(block(2, "\x19z\0")), "zzz"],
  ["no sequences, counted in two bytes", frame(block(2, "\x08a\x80\0")), "a"],
  ["RLE tables", frame(sequence(4, 2, 2, 0b110)), "abcdbcdbc"],
  ["the first recent offset", frame(sequence(3, 0, 0, 1)), "abccccd"],
  ["the second recent offset", frame(sequence(4, 1, 0, 0b10)), "abcdabc"],
  ["a size of eight bytes", join(MAGIC, "\xe0\x02\0\0\0\0\0\0\0", block(0, "hi")), "hi"],
  ["a dictionary number of zero", join(MAGIC, "\x01\0\0", block(0, "hi")), "hi"],
])("reads %s", async (_, file, expected) => {
  expect(textOf(await decompress(file))).toBe(expected);
});

test.each([
  ["reserved bit", join(MAGIC, "\x08\0", block(0, ""))],
  ["reserved type", frame(block(3, ""))],
  ["longer than its frame allows", frame(block(1, "x", { size: 1025 }))],
  ["the 3 bytes that it declares", join(MAGIC, "\x20\x03", block(0, "hi"))],
  ["longer than its block", frame(block(2, ""))],
  ["bytes after its end", frame(block(2, "\0\0\0"))],
  ["Huffman tree that was never given", frame(block(2, "\x13\x40\0\x01\0"))],
  ["FSE table that was never given", frame(block(2, "\0\x01\xfc\x01"))],
  ["unknown symbol", frame(sequence(36, 0, 0, 1))],
  ["no end mark", frame(sequence(4, 0, 0, 0))],
  ["wrong length", frame(sequence(4, 0, 0, 2))],
  ["too few literals", frame(sequence(5, 0, 0, 1))],
  ["no offset", frame(sequence(0, 1, 0, 0b11))],
  ["starts before", frame(sequence(4, 3, 0, 0b1000))],
])("refuses a frame with the words: %s", async (words, file) => {
  expect(await failureOf(decompress(file))).toMatchObject({ code: "corrupt", message: expect.stringContaining(words) });
});

test("a frame that ends in zeros, as an unfinished download may, is truncated", async () => {
  const file = join(frame(block(0, "a", { last: false })), new Uint8Array(3_000_000));
  expect((await failureOf(decompress(file))).code).toBe("truncated");
});

test("a draft format is named", async () => {
  expect((await failureOf(decompress(join("\x27\xb5\x2f\xfd\0\0\0")))).message).toContain("zstd 0.7");
});
