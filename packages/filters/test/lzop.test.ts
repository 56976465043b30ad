import { adler32 } from "@raft-archive/codecs/checksums/adler32";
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
  textOf,
} from "testkit";
import { expect, test } from "vitest";

const lzop = (data, ...flags) => run("lzop", ["-c", ...flags, "data"], { cwd: scratch({ data }) }).stdout;
const mixed = join(
  noise(270_000),
  prose(150_000),
  new Uint8Array(200_000),
  noise(30_000).map((byte) => byte & 7),
);

const uint32 = (value) => new Uint8Array(Uint32Array.of(value).buffer).reverse();
function header({ flags = 0, method = "\x01", old = false } = {}) {
  const fields = old
    ? join("\x09\x00\x10\x00", method, uint32(flags), new Uint8Array(8), "\x01a")
    : join("\x10\x30\x20\x80\x09\x40", method, "\x05", uint32(flags), new Uint8Array(12), "\x01a");
  return join("\x89LZO\0\r\n\x1a\n", fields, uint32(adler32(fields)));
}
const block = (size, body, ...sums) => join(uint32(size), uint32(body.length), ...sums.map(uint32), body);
const END = uint32(0);
const END_MARK = "\x11\0\0";
const TWENTY = join("a".repeat(20));
const PACKED_TWENTY = join("\x12a\x31\0\0", END_MARK);

for (const flags of ["-1", "-9", "--crc32", "-F", "-CC", "-CC --crc32 -7", "--filter=1", "--filter=7", "-n", "-P"]) {
  testWith("lzop")(`we read lzop ${flags}`, async () => {
    expect(sameBytes(await decompress(lzop(mixed, ...flags.split(" "))), mixed)).toBe(true);
  });
}

testWith("lzop")("several files in one are read as lzop -dc gives them", async () => {
  const file = run("lzop", ["-c", "a", "empty", "b"], { cwd: scratch({ a: "one", empty: "", b: "two" }) }).stdout;
  expect(textOf(await decompress(file))).toBe("onetwo");
});

const extraField = join(uint32(3), "abc");
const fourSums = [adler32(TWENTY), crc32(TWENTY), adler32(PACKED_TWENTY), crc32(PACKED_TWENTY)];
const allChecksums = join(header({ flags: 0x303 }), block(20, PACKED_TWENTY, ...fourSums), END);

for (const [name, file] of [
  ["the short header of early versions", join(header({ old: true }), block(20, PACKED_TWENTY), END)],
  ["an extra field", join(header({ flags: 0x40 }), extraField, uint32(adler32(extraField)), block(20, TWENTY), END)],
  ["all four checksums", allChecksums],
]) {
  testWith("lzop")(`we read ${name}, as lzop does`, async () => {
    expect(await decompress(file)).toEqual(TWENTY);
    expect(run("lzop", ["-dc"], { input: file }).stdout).toEqual(TWENTY);
  });
}

test("each checksum is verified", async () => {
  for (const offset of [-13, -17, -21, -25, -37]) {
    expect((await failureOf(decompress(flipped(allChecksums, offset)))).code).toBe("checksum");
  }
});

test("a transfer in text mode is named", async () => {
  const file = await compress("hi", "lzop");
  expect((await failureOf(decompress(file.filter((_, i) => i !== 5)))).hint).toContain("text mode");
});

test.each([
  ["method 128", header({ method: "\x80" })],
  ["impossible sizes", join(header(), block(2, "abc"))],
  ["impossible sizes", join(header(), block(0xffff_ffff, "abc"))],
  ["size that it declares", join(header(), block(60_000_000, PACKED_TWENTY))],
  ["size that it declares", join(header(), block(21, PACKED_TWENTY))],
  ["size that it declares", join(header(), block(19, PACKED_TWENTY))],
  ["size that it declares", join(header(), block(20, join(PACKED_TWENTY, "x")))],
  ["no end mark", join(header(), block(20, PACKED_TWENTY.subarray(0, -3)))],
  ["starts before its block", join(header(), block(20, join("\x12a\x31\x04\0", END_MARK)))],
])("refuses a file with the words: %s", async (words, start) => {
  expect((await failureOf(decompress(join(start, END)))).message).toContain(words);
});
