import { join, seededRandom, testWith } from "testkit";
import { test } from "vitest";
import { decodeImplode } from "../src/decompressors/implode/index.ts";
import { canonicalCodes, codeLengths } from "../src/machinery/huffman/index.ts";
import { BitList, expectDecodes, expectSturdy, expectToolAgrees, randomSteps } from "./zip-methods.ts";

function imploded(count, largeWindow, codedLiterals) {
  const random = seededRandom(count);
  const bits = new BitList();
  const trees = [];
  const createCode = (symbols) => {
    const lengths = codeLengths(
      Array.from({ length: symbols }, (_, i) => 1 + (i % 64) ** 3),
      16,
    );
    const codes = canonicalCodes(lengths);
    const runs = [];
    for (const length of lengths) {
      if ((runs.at(-1) & 15) === length - 1 && runs.at(-1) < 0xf0) runs[runs.length - 1] += 16;
      else runs.push(length - 1);
    }
    trees.push(Uint8Array.of(runs.length - 1, ...runs));
    return (symbol) => bits.code(~codes[symbol], lengths[symbol]);
  };
  const putLiteral = codedLiterals ? createCode(256) : (byte) => bits.put(byte, 8);
  const [putLength, putDistance] = [createCode(64), createCode(64)];
  const [shortest, lowBits] = [codedLiterals ? 3 : 2, largeWindow ? 7 : 6];
  const { steps, content } = randomSteps(random, count, { shortest, longest: shortest + 318, farthest: 64 << lowBits });
  for (const { literal, length, distance } of steps) {
    bits.put(length ? 0 : 1, 1);
    if (!length) putLiteral(literal);
    else {
      bits.put(distance - 1, lowBits);
      putDistance((distance - 1) >> lowBits);
      putLength(Math.min(length - shortest, 63));
      if (length - shortest >= 63) bits.put(length - shortest - 63, 8);
    }
  }
  const decode = (source) => decodeImplode(source, { largeWindow, codedLiterals, size: content.length });
  return { data: join(...trees, bits.bytes()), content, decode };
}

for (const flags of [0, 2, 4, 6]) {
  testWith("unzip", "7z")(`agrees with other tools under flags ${flags}`, async () => {
    const { data, content, decode } = imploded(3000, (flags & 2) !== 0, (flags & 4) !== 0);
    for (const tool of ["unzip", "7z"]) expectToolAgrees(tool, { method: 6, flags, data, content });
    await expectDecodes(decode, data, content);
  });
}

test("cut and damaged input", () => {
  const { data, decode } = imploded(20, true, true);
  return expectSturdy(decode, data);
});
