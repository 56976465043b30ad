import { Source } from "@raft-archive/core";
import { bytesOf, failureOf, gather, join, noise, prose, testWith } from "testkit";
import { expect, test } from "vitest";
import { decodeShrink } from "../src/decompressors/shrink/index.ts";
import { BitList, expectDecodes, expectSturdy, expectToolAgrees } from "./zip-methods.ts";

/** Clears leaves when the table is full, as PKZIP did, even if the string just written is among them. */
function shrink(content) {
  const bits = new BitList();
  const codes = new Map();
  const allCodes = Array.from({ length: 8192 - 257 }, (_, i) => 8191 - i);
  let free = [...allCodes];
  let width = 9;
  const write = (code) => {
    while (code >> width) bits.put(256, width).put(1, width++);
    bits.put(code, width);
  };
  let prefix = content[0];
  for (const byte of content.subarray(1)) {
    const key = prefix * 256 + byte;
    if (codes.has(key)) {
      prefix = codes.get(key);
      continue;
    }
    write(prefix);
    if (free.length === 0) {
      bits.put(256, width).put(2, width);
      const prefixes = new Set([...codes.keys()].map((known) => known >> 8));
      for (const [known, code] of codes) if (!prefixes.has(code)) codes.delete(known);
      const used = new Set(codes.values());
      free = allCodes.filter((code) => !used.has(code));
    }
    codes.set(key, free.pop());
    prefix = byte;
  }
  write(prefix);
  return bits.bytes();
}

const decoderOf =
  ({ length }) =>
  (source) =>
    decodeShrink(source, length);

testWith("unzip", "7z")("agrees with other tools through wider codes and many clearings", async () => {
  const content = join("a".repeat(5000), prose(260_000), noise(20_000));
  const data = shrink(content);
  for (const tool of ["unzip", "7z"]) expectToolAgrees(tool, { method: 1, data, content });
  await expectDecodes(decoderOf(content), data, content);
});

test.each([
  ["a code that is not yet defined", [97, 300]],
  ["an unknown order", [97, 256, 3]],
  ["a string that became its own prefix", [97, 98, 257, 256, 2, 257]],
])("%s is corrupt", async (_, codes) => {
  const data = codes.reduce((bits, code) => bits.put(code, 9), new BitList()).bytes();
  expect((await failureOf(gather(decodeShrink(new Source(data), 99)))).code).toBe("corrupt");
});

test("cut and damaged input", () => {
  const content = bytesOf("to be or not to be, to be or not to be");
  return expectSturdy(decoderOf(content), shrink(content));
});
