// What zstd, lz4 and lzop must all do. Each has a file for its own variants.
import fc from "fast-check";
import {
  compress,
  decompress,
  failureOf,
  flipped,
  inChunks,
  join,
  noise,
  openArchive,
  pack,
  prose,
  run,
  sameBytes,
  seededRandom,
  testWith,
  textOf,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";

/** Literals from an alphabet of any size, and repeats at every scale of length and distance. */
function patchwork(size, seed) {
  const random = seededRandom(seed);
  const bytes = new Uint8Array(size);
  const [alphabet, runBits, lengthBits] = [1 + random(256), 1 + random(12), 3 + random(12)];
  for (let at = 0; at < size; ) {
    for (let left = 1 + random(1 << random(runBits)); left > 0; left--) bytes[at++] = random(1 + random(alphabet));
    const distance = 1 + random(Math.min(at, 1 << random(18)));
    for (let left = random(2 << random(lengthBits)); left > 0; left--, at++) bytes[at] = bytes[at - distance];
  }
  return bytes;
}

const anyData = fc
  .tuple(fc.oneof(fc.nat(40), fc.nat(3000), fc.nat(150_000)), fc.nat())
  .map((args) => patchwork(...args));
const MAGIC_SIZE = 4;
const text = prose(400_000);
const large = join(text, noise(300_000), new Uint8Array(1_300_000), patchwork(2_000_000, 5), text);

describe.each([
  { name: "zstd", highest: 22, rising: [1, 3, 7, 19] },
  { name: "lz4", highest: 12, rising: [1, 2, 4, 12] },
  { name: "lzop", highest: 9, rising: [1, 3, 5, 7, 9] },
])("$name", ({ name, highest, rising }) => {
  const command = (input, ...flags) => run(name, ["-c", ...flags], { input }).stdout;
  const anyLevel = fc.integer({ min: 1, max: highest });

  testWith(name)("the command reads our parallel blocks, and we read its output", async () => {
    const ours = await compress(large, name);
    const theirs = command(large);
    expect(sameBytes(command(ours, "-d"), large)).toBe(true);
    expect(sameBytes(await decompress(ours), large)).toBe(true);
    expect(sameBytes(await decompress(theirs), large)).toBe(true);
    expect(ours.length).toBeLessThan(theirs.length * 1.1);
  });

  testWith(name)("short lines of numbers come within 5% of the command's size", async () => {
    const lines = join(Array.from({ length: 200_000 }, (_, i) => `${i + 1}\n`).join(""));
    expect((await compress(lines, name)).length).toBeLessThan(command(lines).length * 1.05);
  });

  testWith(name)("the command reads any data at any level", async () => {
    await fc.assert(
      fc.asyncProperty(anyData, anyLevel, async (data, level) => {
        expect(sameBytes(command(await compress(data, name, { level }), "-d"), data)).toBe(true);
      }),
      { examples: [0, 1, 16, 17, 131_072, 131_073, 262_145].map((size) => [new Uint8Array(size), 1]) },
    );
  });

  testWith(name)("any members from the command are all read, in any chunks", async () => {
    const members = fc.array(fc.tuple(anyData, anyLevel), { minLength: 1, maxLength: 2 });
    const sizes = fc.array(fc.integer({ min: 1, max: 9000 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(members, sizes, async (parts, chunks) => {
        const file = join(...parts.map(([data, level]) => command(data, `-${Math.min(level, 16)}`)));
        const read = await decompress(inChunks(file, [...chunks, 700]));
        expect(sameBytes(read, join(...parts.map(([data]) => data)))).toBe(true);
      }),
    );
  });

  testWith(name, "bsdcat")("libarchive reads what we write", async () => {
    expect(sameBytes(run("bsdcat", [], { input: await compress(text, name) }).stdout, text)).toBe(true);
  });

  test("higher levels compress better", async () => {
    let last = Infinity;
    for (const level of rising) {
      const { length } = await compress(text.subarray(0, 100_000), name, { level });
      expect(length, `level ${level}`).toBeLessThan(last);
      last = length;
    }
  });

  test("the bytes depend on neither threads nor chunking", async () => {
    const data = large.subarray(0, 2_200_000);
    const one = await compress(data, name, { level: 1, threads: 1 });
    expect(sameBytes(await compress(inChunks(data, [70_001]), name, { level: 1, threads: 5 }), one)).toBe(true);
  });

  test("input may come a byte at a time", async () => {
    const member = await compress(prose(900), name);
    expect(textOf(await decompress(inChunks(join(member, member))))).toBe(textOf(prose(900)).repeat(2));
  });

  test("a long run comes out in small chunks", async () => {
    const archive = await openArchive(await compress(new Uint8Array(6_000_000), name), { readAs: "raw" });
    const sizes = [];
    for await (const entry of archive) for await (const chunk of entry) sizes.push(chunk.length);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(6_000_000);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(1024 * 1024);
  });

  test.runIf(process.env.LARGE)(
    "a gigabyte of zeros reaches a slow consumer in flat memory",
    async () => {
      const member = await compress(Array(1024).fill(new Uint8Array(2 ** 20)), name);
      const before = process.memoryUsage.rss();
      let [size, peak] = [0, before];
      for await (const entry of await openArchive(member, { readAs: "raw" })) {
        for await (const chunk of entry) {
          size += chunk.length;
          peak = Math.max(peak, process.memoryUsage.rss());
          await new Promise((resolve) => setTimeout(resolve));
        }
      }
      expect(size).toBe(2 ** 30);
      expect(peak - before).toBeLessThan(200 * 2 ** 20);
    },
    600_000,
  );

  test("zeros after the last member are ignored, and junk gives a warning", async () => {
    const warnings = [];
    const options = { onWarning: (warning) => warnings.push(warning.code) };
    const member = await compress("hi", name);
    expect(textOf(await decompress(join(member, new Uint8Array(700)), options))).toBe("hi");
    expect(warnings).toEqual([]);
    expect(textOf(await decompress(join(member, "junk"), options))).toBe("hi");
    expect(warnings).toEqual(["trailing-data"]);
  });

  test("a cut anywhere is an error, also behind a whole archive or in a second member", async () => {
    const first = await pack([{ path: "a", content: prose(500) }], { format: "raft", filters: [name] });
    const file = join(first, await compress("", name));
    for (let length = MAGIC_SIZE; length < file.length; length++) {
      if (length !== first.length) expect((await failureOf(unpack(file.subarray(0, length)))).code).toBe("truncated");
    }
  });

  test("a flipped byte is an error, or changes nothing", async () => {
    const data = join(prose(600), prose(300));
    const file = await compress(data, name);
    for (let offset = MAGIC_SIZE; offset < file.length; offset++) {
      const outcome = await decompress(flipped(file, offset, 1 << (offset % 8))).then(
        (read) => (sameBytes(read, data) ? "same" : "misread"),
        (error) => error.code,
      );
      expect(["same", "corrupt", "checksum", "truncated", "unsupported"], `byte ${offset}`).toContain(outcome);
    }
  });

  test("the decoder keeps to the memory limit", async () => {
    const error = await failureOf(decompress(await compress(text, name), { limits: { decoderMemory: 200_000 } }));
    expect(error.code).toBe("limit");
    expect(error.hint).toContain("--max-decoder-memory");
  });
});

describe.each(["zstd", "lz4"])("skippable frames in %s", (name) => {
  const skippable = (size, first = "P") =>
    join(`${first}*M\x18`, new Uint8Array(Uint32Array.of(size).buffer), noise(size));

  test.each([0, 5, 502, 600, 70_000])("%i bytes may stand first, between and last", async (size) => {
    const frame = await compress("hi", name);
    const file = join(skippable(size), skippable(3, "_"), frame, skippable(size, "W"), frame, skippable(size));
    for (const input of [() => file, () => inChunks(file, [333])]) {
      expect(textOf(await decompress(input()))).toBe("hihi");
      const archive = await openArchive(input());
      expect(archive.filters).toEqual([name]);
      await archive.close();
    }
  });

  test("a cut one is an error, first or last", async () => {
    for (const before of ["", await compress("hi", name)]) {
      for (const length of [4, 7, 8, 700]) {
        expect((await failureOf(decompress(join(before, skippable(900).subarray(0, length))))).code).toBe("truncated");
      }
    }
  });

  test("alone they are an empty file, and before anything unknown an error", async () => {
    expect((await decompress(skippable(9))).length).toBe(0);
    expect((await failureOf(decompress(join(skippable(9), flipped(await compress("hi", name), 2))))).code).toBe(
      "corrupt",
    );
  });
});
