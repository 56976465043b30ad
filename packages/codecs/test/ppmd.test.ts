import fs from "node:fs";
import { DEFAULT_LIMITS, Source } from "@raft-archive/core";
import fc from "fast-check";
import { failureOf, gather, inChunks, join, noise, prose, run, sameBytes, scratch, testWith } from "testkit";
import { expect, test } from "vitest";
import { decodePpmd7, decodePpmd8 } from "../src/decompressors/ppmd/index.ts";

const limits = DEFAULT_LIMITS;
const letters = (length, seed) => noise(length, seed).map((byte) => 0x3c + (byte % 3 ? byte % 2 : byte % 11));
// Text that comes twice builds contexts of every order, which fills memory quickly.
const twice = (bytes) => join(bytes, bytes);
const mixed = join(twice(prose(15_000)), noise(3000), new Uint8Array(5000), letters(20_000, 2), twice(prose(9000, 3)));

function sevenZip(name, data, switches) {
  const cwd = scratch({ data });
  run("7z", ["a", ...switches, name, "data"], { cwd });
  return fs.readFileSync(`${cwd}/${name}`);
}

function variantH(data, order, memorySize) {
  const archive = sevenZip("a.7z", data, [`-m0=PPMd:o=${order}:mem=${memorySize}b`, "-mhc=off"]);
  const stream = archive.subarray(32, 32 + archive.readUInt32LE(12));
  // 7-Zip may choose less memory than it was offered, so the header has the last word.
  const properties = archive.indexOf(Buffer.from([3, 4, 1, 5]), 32 + stream.length) + 4;
  return { stream, options: { order, memorySize: archive.readUInt32LE(properties + 1), size: data.length, limits } };
}

function variantI(data, order, restoreMethod) {
  const archive = sevenZip("a.zip", data, ["-mm=PPMd", `-mo=${order}`, "-mmem=1m", `-ma=${restoreMethod}`]);
  const start = 30 + archive.readUInt16LE(26) + archive.readUInt16LE(28);
  expect(archive.readUInt16LE(start)).toBe(order - 1 + (restoreMethod << 12));
  const stream = archive.subarray(start + 2, start + archive.readUInt32LE(18));
  return { stream, options: { order, memorySize: 1 << 20, restoreMethod, size: data.length, limits } };
}

for (const [order, memorySize] of [
  [2, 1 << 16],
  [6, 100_004],
  [32, 1 << 19],
]) {
  testWith("7z")(`variant H of order ${order} restarts in ${memorySize} bytes where 7-Zip does`, async () => {
    const { stream, options } = variantH(mixed, order, memorySize);
    expect(sameBytes(await gather(decodePpmd7(new Source(stream), options)), mixed)).toBe(true);
  });
}

testWith("7z")("variant I starts over, or cuts its tree back, where 7-Zip does", async () => {
  const [restarting, pruning] = [0, 1].map((restoreMethod) => variantI(mixed, 16, restoreMethod));
  expect(restarting.stream.length).not.toBe(pruning.stream.length);
  for (const { stream, options } of [restarting, pruning]) {
    expect(sameBytes(await gather(decodePpmd8(new Source(stream), options)), mixed)).toBe(true);
  }
});

testWith("7z")("variant I stops just past its end marker, in any chunks, with or without a size", async () => {
  const data = prose(3000);
  const { stream, options } = variantI(data, 6, 0);
  for (const size of [data.length, undefined]) {
    const source = new Source(inChunks(join(stream, "next")));
    expect(await gather(decodePpmd8(source, { ...options, size }))).toEqual(data);
    expect(source.position).toBe(stream.length);
  }
  for (const size of [data.length - 1, data.length + 1]) {
    const error = await failureOf(gather(decodePpmd8(new Source(stream), { ...options, size })));
    expect(error.message).toMatch(/stated size/);
  }
});

testWith("7z")("a stream cut anywhere is truncated", async () => {
  const { stream, options } = variantH(prose(100), 4, 1 << 16);
  for (let length = 0; length < stream.length; length++) {
    const error = await failureOf(gather(decodePpmd7(new Source(stream.subarray(0, length)), options)));
    expect(error.code).toBe("truncated");
  }
});

test("arbitrary bytes end in an archive error, even in the smallest memory", async () => {
  const settings = fc.record({
    order: fc.integer({ min: 2, max: 64 }),
    memorySize: fc.integer({ min: 4096, max: 20_000 }),
    restoreMethod: fc.nat(1),
  });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(decodePpmd7, decodePpmd8), settings, fc.nat(), async (decode, options, seed) => {
      const source = new Source(join("\0", noise(600, seed)));
      const error = await failureOf(gather(decode(source, { ...options, size: 1e9, limits })));
      expect(["corrupt", "truncated"]).toContain(error.code);
    }),
  );
});

test.each([
  [{ order: 1 }, "corrupt"],
  [{ memorySize: 100 }, "corrupt"],
  [{ memorySize: 2 ** 31 }, "limit"],
  [{ restoreMethod: 2 }, "unsupported"],
])("%o is refused as %s", async (change, code) => {
  const options = { order: 6, memorySize: 1 << 20, restoreMethod: 0, limits, ...change };
  expect((await failureOf(gather(decodePpmd8(new Source(noise(99)), options)))).code).toBe(code);
});
