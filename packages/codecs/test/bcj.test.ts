import fs from "node:fs";
import { DEFAULT_LIMITS, Source } from "@raft-archive/core";
import { failureOf, gather, inChunks, join, run, sameBytes, scratch, seededRandom, testWith } from "testkit";
import { expect, test } from "vitest";
import { decodeLzma2 } from "../src/compressors/lzma/index.ts";
import { decodeBranches } from "../src/transforms/bcj/index.ts";
import { decodeDelta } from "../src/transforms/delta/index.ts";

// Three bytes in four are drawn from these, so that branches crowd and overlap.
const TELLING_BYTES = {
  x86: [0xe8, 0xe9, 0x00, 0xff, 0x01, 0xfe],
  arm: [0xeb, 0xff, 0x00],
  armthumb: [0xf0, 0xf7, 0xf8, 0xff],
  arm64: [0x94, 0x97, 0x90, 0xf0, 0x00, 0xff, 0x0f],
  powerpc: [0x48, 0x4b, 0x01, 0xfd],
  sparc: [0x40, 0x7f, 0x00, 0x3f, 0xc0, 0xff],
  ia64: [0x10, 0x12, 0x16, 0x18, 0x1c, 0x00, 0x50, 0x14, 0x28],
  riscv: [0xef, 0x17, 0x97, 0x00, 0x31, 0x02, 0x03, 0x80, 0xe7],
};
const CHUNK_SIZES = [[100_000], [1, 2, 3, 5, 7, 11, 19]];

function codeFor(architecture) {
  const random = seededRandom();
  const telling = TELLING_BYTES[architecture];
  return new Uint8Array(20_003).map(() => (random(4) ? telling[random(telling.length)] : random(256)));
}

const withoutLzma2 = (coded) => gather(decodeLzma2(new Source(coded), { dictionaryByte: 20, limits: DEFAULT_LIMITS }));
const filteredByXz = (input, filter) =>
  withoutLzma2(run("xz", ["-c", "--format=raw", filter, "--lzma2=preset=0"], { input }).stdout);

async function expectRestored(filtered, original, decode) {
  expect(sameBytes(filtered, original)).toBe(false);
  const before = filtered.slice();
  for (const sizes of CHUNK_SIZES)
    expect(sameBytes(await gather(decode(inChunks(filtered, sizes))), original)).toBe(true);
  expect(sameBytes(filtered, before)).toBe(true);
}

for (const architecture of ["x86", "arm", "armthumb", "arm64", "powerpc", "sparc", "ia64"]) {
  testWith("xz")(`${architecture} branches from xz are restored, also where addresses wrap`, async () => {
    const code = codeFor(architecture);
    for (const start of [0, 2 ** 31 - 4096, 2 ** 32 - 4096]) {
      const filtered = await filteredByXz(code, `--${architecture}=start=${start}`);
      await expectRestored(filtered, code, (chunks) => decodeBranches(architecture, chunks, start));
    }
  });
}

testWith("7z")("riscv branches from 7-Zip are restored", async (context) => {
  context.skip(!run("7z", ["i"]).text.includes("RISCV"), "this 7-Zip has no RISC-V filter");
  const code = codeFor("riscv");
  const cwd = scratch({ code });
  run("7z", ["a", "-txz", "-mf=RISCV", "code.xz", "code"], { cwd });
  const file = join(fs.readFileSync(`${cwd}/code.xz`));
  const filtered = await withoutLzma2(file.subarray(12 + (file[12] + 1) * 4));
  await expectRestored(filtered, code, (chunks) => decodeBranches("riscv", chunks));
});

testWith("xz")("deltas from xz are undone", async () => {
  const data = codeFor("arm").subarray(0, 5000);
  for (const distance of [1, 3, 256]) {
    const filtered = await filteredByXz(data, `--delta=dist=${distance}`);
    await expectRestored(filtered, data, (chunks) => decodeDelta(distance, chunks));
  }
});

test("a delta distance outside 1 to 256 is an error", async () => {
  for (const distance of [0, 257]) expect((await failureOf(gather(decodeDelta(distance, [])))).code).toBe("corrupt");
});
