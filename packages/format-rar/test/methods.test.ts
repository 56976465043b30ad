import { crc32 } from "node:zlib";
import fc from "fast-check";
import { failureOf, flipped, inChunks, join, noise, openArchive, prose, sameBytes, testWith, unpack } from "testkit";
import { describe, expect, test } from "vitest";
import { digestsOf, FILTERED, machineCode, mixed, outcomesOf, readDigests, threeFiles } from "./samples.ts";
import { buildRar, buildVolumes } from "./writer/index.ts";
import { Rar5Encoder } from "./writer/rar5-method.ts";

const METHODS = ["rar2", "rar3", "rar5", "rar7"];

async function expectRoundTrip(files, options) {
  expect(await readDigests(await buildRar(files, options))).toEqual(digestsOf(files));
}

test("any files come back, by any method, in any volumes and chunks", async () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 40 }),
    fc.nat(4).map((seed) => prose(300, seed)),
  );
  const contents = fc.array(fc.array(piece, { maxLength: 5 }), { minLength: 1, maxLength: 4 });
  const options = fc.record({
    method: fc.constantFrom(...METHODS),
    solid: fc.boolean(),
    tokensPerBlock: fc.integer({ min: 20, max: 300 }),
    volumeSize: fc.integer({ min: 30, max: 3000 }),
  });
  const sizes = fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(contents, options, sizes, fc.boolean(), async (contents, options, sizes, stream) => {
      const files = contents.map((pieces, i) => ({ path: `${i}`, content: join(...pieces) }));
      const bytes = join(...(await buildVolumes(files, options)));
      expect(await readDigests(inChunks(bytes, sizes), { stream })).toEqual(digestsOf(files));
    }),
  );
});

describe("filters", () => {
  test("RAR 3 restores Itanium branches", () =>
    expectRoundTrip([{ path: "a", ...FILTERED.itanium }], { method: "rar3" }));

  test("RAR 3 programs outlive a file in a solid archive", () => {
    const files = ["e8", "delta", "e8", "audio", "delta"].map((type, i) => ({ path: `${i}`, ...FILTERED[type] }));
    return expectRoundTrip(files, { method: "rar3", solid: true });
  });

  testWith("7z")("RAR 3 takes a filter's record from PPMd", () =>
    expectRoundTrip([{ path: "a", ...FILTERED.audio }], { method: "rar3", kinds: ["ppmd"] }),
  );

  test("two filters on one block apply in turn", () => {
    const filters = [{ type: "delta", channels: 3 }, { type: "e8" }].map((filter) => ({
      ...filter,
      start: 9,
      length: 900,
    }));
    return expectRoundTrip([{ path: "a", content: machineCode(1000), filters }], { method: "rar3" });
  });

  test.each(["rar3", "rar5"])("%s filters a block that spans two chunks of output", (method) => {
    const content = join(new Uint8Array(261_000), machineCode(3000));
    return expectRoundTrip([{ path: "a", content, filters: [{ type: "e8e9", start: 261_000, length: 3000 }] }], {
      method,
    });
  });
});

describe.each(["rar2", "rar3", "rar5"])("solid %s", (method) => {
  const files = [
    ...threeFiles(),
    { path: "dir", type: "directory" },
    { path: "stored", content: "as is", method: "stored" },
  ];
  files.push({ path: "last", content: mixed(1) });
  let built = null;
  const build = () => (built ??= buildRar(files, { method, solid: true }));

  test.each([false, true])("reads an entry after skipped and half-read ones (stream: %s)", async (stream) => {
    let last = null;
    for await (const entry of await openArchive(inChunks(await build(), [999]), { stream })) {
      if (entry.path === "sub/two") for await (const _ of entry) break;
      if (entry.path === "last") last = await entry.bytes();
    }
    expect(sameBytes(last, mixed(1))).toBe(true);
  });

  test("reads entries in any order, and several at once", async () => {
    const archive = await openArchive(await build());
    const read = async (path) => ({ path, content: await (await archive.get(path)).bytes() });
    const found = [await read("three"), await read("one"), ...(await Promise.all(["last", "sub/two"].map(read)))];
    await archive.close();
    expect(digestsOf(found)).toEqual(digestsOf(files.filter(({ content }) => content?.length > 5)));
  });
});

describe("a solid archive", () => {
  const files = Array.from({ length: 4 }, (_, i) => ({ path: `${i}`, content: noise(50_000, i) }));
  let built = null;

  async function bytesReadBy(action) {
    built ??= await buildRar(files, { method: "rar5", solid: true });
    let count = 0;
    const readAt = (position, length) => {
      count += length;
      return built.subarray(position, position + length);
    };
    for await (const entry of await openArchive({ size: built.length, readAt })) await action(entry);
    return count / built.length;
  }

  test("is not decoded for a listing", async () => expect(await bytesReadBy(() => {})).toBeLessThan(0.5));
  test("is decoded once", async () => expect(await bytesReadBy((entry) => entry.bytes())).toBeLessThan(1.5));

  test("may widen its dictionary from one file to the next", () => {
    const content = join(noise(500), new Uint8Array(400_000));
    const grown = [
      { path: "a", content, exponent: 2 },
      { path: "b", content: join(new Uint8Array(400_000), noise(500)), exponent: 3 },
    ];
    return expectRoundTrip(grown, { method: "rar5", solid: true });
  });
});

describe("dictionaries", () => {
  const spread = (gap) => [{ path: "a", content: join(noise(100), new Uint8Array(gap), noise(100)) }];

  test("a huge one costs nothing for a small file", async () => {
    const bytes = await buildRar(threeFiles(), { method: "rar7", exponent: 19, solid: true });
    expect(await readDigests(bytes, { limits: { decoderMemory: 2 ** 20 } })).toEqual(digestsOf(threeFiles()));
  });

  test("RAR 7 has sizes between the powers of two, and can keep the codes of RAR 5", async () => {
    await expectRoundTrip(spread(290_000), {
      method: "rar5",
      version: 1,
      exponent: 1,
      compressionBits: 0x100000 | (4 << 15),
    });
    const tooSmall = await buildRar(spread(290_000), { method: "rar7", exponent: 1, compressionBits: 3 << 15 });
    expect((await failureOf(unpack(tooSmall))).message).toMatch(/outside the window/);
  });

  test("one over the limit fails before any work", async () => {
    const bytes = await buildRar([{ path: "a", content: "x", size: 2 ** 35 }], { method: "rar7", exponent: 17 });
    // The stated size alone would be refused sooner still.
    const failure = (limits) => failureOf(unpack(bytes, { limits: { expansion: Infinity, ...limits } }));
    expect(await failure()).toMatchObject({ code: "limit", hint: expect.stringContaining("decoderMemory") });
    expect((await failure({ decoderMemory: Infinity })).message).toMatch(/over 4 GiB/);
  });
});

test.each([
  [/compression method of RAR 1\.5/, { method: "rar15" }, 4],
  [/encryption of RAR 2\.0/, { method: "rar2", password: "p" }, 4],
  [/custom RAR 3 filter program/, { method: "rar3", filters: [{ type: "custom", start: 0, length: 3 }] }, 4],
  [/compression version 2/, { method: "rar5", version: 2 }, 5],
  [/RAR 5 filter 4/, { method: "rar5", filters: [{ type: "unknown", start: 0, length: 3 }] }, 5],
])("what is not read fails its entry alone: %s", async (message, settings, format) => {
  const bytes = await buildRar(
    [
      { path: "odd", content: "abc", ...settings },
      { path: "next", content: "fine" },
    ],
    { format },
  );
  const { odd, next } = await outcomesOf(bytes);
  expect(odd).toMatchObject({ code: "unsupported", entry: "odd", message: expect.stringMatching(message) });
  expect(next).toBe("fine");
});

test.each([
  ["RE~^\x07\x00\x80", /RAR 1\.4/],
  ["Rar!\x1a\x07\x02\x00", /newer than RAR 5/],
])("another generation of the format is named", async (signature, message) => {
  expect(await failureOf(unpack(join(signature)))).toMatchObject({
    code: "unsupported",
    message: expect.stringMatching(message),
  });
});

test.runIf(process.env.LARGE)(
  "an entry past 4 GiB streams in the memory of its dictionary",
  { timeout: 600_000 },
  async () => {
    const [megabyte, count] = [new Uint8Array(2 ** 20).fill(7), 4200];
    const encoder = new Rar5Encoder({});
    const [first, later] = [encoder.encode(megabyte, {}), encoder.encode(megabyte, {})];
    const notLast = (block) => flipped(flipped(block, 0, 0x40), 1, 0x40);
    const data = join(notLast(first), ...new Array(count - 2).fill(notLast(later)), later);
    let crc = 0;
    for (let i = 0; i < count; i++) crc = crc32(megabyte, crc);
    const bytes = await buildRar([{ path: "a", content: "a", size: count * 2 ** 20, crc, alter: () => data }], {
      method: "rar5",
    });
    let [total, most] = [0, 0];
    for await (const entry of await openArchive(bytes, { limits: { expansion: Infinity } })) {
      for await (const chunk of entry)
        [total, most] = [total + chunk.length, Math.max(most, process.memoryUsage.rss())];
    }
    expect(total).toBe(count * 2 ** 20);
    expect(most).toBeLessThan(500e6);
  },
);
