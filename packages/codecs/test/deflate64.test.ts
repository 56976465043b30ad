import fs from "node:fs";
import zlib from "node:zlib";
import { Source } from "@raft-archive/core";
import { failureOf, gather, inChunks, join, noise, prose, run, scratch, testWith, textOf } from "testkit";
import { expect, test } from "vitest";
import { inflate64 } from "../src/decompressors/deflate64/index.ts";
import { BitList, expectDecodes, expectSturdy, expectToolAgrees } from "./zip-methods.ts";

const lastFixedBlock = () => new BitList().put(1, 1).put(1, 2);
const putLongMatch = (bits, length) => bits.code(0xc5, 8).put(length - 3, 16);
/** Without matches, deflate and deflate64 are the same. */
const literalsOnly = (content, options) =>
  zlib.deflateRawSync(content, { strategy: zlib.constants.Z_HUFFMAN_ONLY, ...options });

testWith("7z")("decodes what 7z writes, with matches from beyond deflate's window", async () => {
  const content = join(noise(60_000), noise(60_000), prose(300_000));
  const cwd = scratch({ a: content });
  run("7z", ["a", "-mm=Deflate64", "-mx=3", "a.zip", "a"], { cwd });
  const zip = fs.readFileSync(`${cwd}/a.zip`);
  const data = zip.subarray(31 + zip.readUInt16LE(28)).subarray(0, zip.readUInt32LE(18));
  expect(data.length).toBeLessThan(zlib.deflateRawSync(content).length - 40_000);
  await expectDecodes(inflate64, data, content);
});

testWith("unzip")("the longest match and the farthest distance", async () => {
  const bits = lastFixedBlock()
    .code(0x30 + 97, 8)
    .code(0x30 + 98, 8);
  putLongMatch(bits, 65_538).code(0, 5);
  putLongMatch(bits.code(0x30 + 99, 8), 65_535).code(0, 5);
  putLongMatch(bits, 3).code(31, 5).put(0x3fff, 14).code(0, 7);
  const content = join("a", "b".repeat(65_539), "c".repeat(65_539));
  expectToolAgrees("unzip", { method: 9, data: bits.bytes(), content });
  await expectDecodes(inflate64, bits.bytes(), content);
});

test("stored blocks, and the source is left just past the stream", async () => {
  for (const level of [0, 6]) {
    const content = prose(70_000);
    const source = new Source(inChunks(join(literalsOnly(content, { level }), "rest"), [1, 5000]));
    expect(textOf(await gather(inflate64(source)))).toBe(textOf(content));
    expect(textOf(await gather(source.chunks()))).toBe("rest");
  }
});

test("a match from before the start is corrupt", async () => {
  const data = putLongMatch(lastFixedBlock(), 3).code(0, 5).code(0, 7).bytes();
  expect((await failureOf(gather(inflate64(new Source(data))))).code).toBe("corrupt");
});

test("cut and damaged input", () => expectSturdy(inflate64, literalsOnly(prose(200))));
