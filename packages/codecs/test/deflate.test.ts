import fs from "node:fs";
import zlib from "node:zlib";
import { Source } from "@raft-archive/core";
import { coreCount } from "@raft-archive/threads";
import fc from "fast-check";
import { inChunks, join, noise, prose, run, sameBytes, scratch, testWith } from "testkit";
import { describe, expect, test, vi } from "vitest";
import { crc32 } from "../src/checksums/crc32/crc32.portable.ts";
import { deflateMany, inflateMany, loadDeflateEngine } from "../src/compressors/deflate/index.ts";
import { Crew } from "../src/compressors/deflate/wasm/crew.ts";
import { inflateStretch, NEEDS_INPUT } from "../src/compressors/deflate/wasm/inflating.ts";
import { loadDeflateKernel } from "../src/compressors/deflate/wasm/kernel.ts";
import { inflateStream } from "../src/compressors/deflate/wasm/stream.ts";
import {
  bytesFrom,
  checkDeflate,
  checkInflate,
  chunkings,
  contents,
  crcOf,
  flips,
  inflated,
  levels,
  withFlips,
  zlibSettings,
} from "./deflate-cases.ts";

const GZIP_FRAMING = 18;
const NONE = new Uint8Array(0);
const wasm = await loadDeflateEngine({ engine: "wasm", threads: 1 });
const kernel = await loadDeflateKernel();
const deflated = (content, level = 6) => wasm.deflate(content, { level, dictionary: NONE, last: true });

describe.each(["wasm", "zlib", "fflate"])("the %s engine", async (name) => {
  const engine = await loadDeflateEngine({ engine: name });
  const runs = { numRuns: name === "wasm" ? 60 : 10 };

  test("inflates what zlib deflates, in any chunks, and stops at its end", () =>
    fc.assert(
      fc.asyncProperty(contents(40_000), zlibSettings, chunkings, (parts, settings, sizes) =>
        checkInflate(engine, join(zlib.deflateRawSync(bytesFrom(parts), settings), "what follows"), [...sizes, 500]),
      ),
      runs,
    ));

  test("deflates what zlib inflates, at every level", () =>
    fc.assert(
      fc.asyncProperty(contents(40_000), levels, fc.nat(50_000), async (parts, level, cut) => {
        await checkDeflate(engine, bytesFrom(parts), level, cut);
      }),
      runs,
    ));

  test("a batch gives no content for a member that is not as stated", async () => {
    const content = prose(900);
    const sound = { data: zlib.deflateRawSync(content), size: 900, crc: crcOf(content) };
    const cut = sound.data.subarray(0, -1);
    const changes = [{}, { size: 899 }, { size: 901 }, { crc: 1 }, { data: cut }, { data: join(sound.data, "x") }, {}];
    const members = changes.map((change) => ({ ...sound, ...change }));
    const results = await inflateMany(engine, members);
    expect(results.map((bytes) => bytes && sameBytes(bytes, content))).toEqual([true, ...Array(5), true]);
    const verdicts = await inflateMany(engine, members, { discard: true });
    expect(verdicts.map(Boolean)).toEqual(results.map(Boolean));
  });
});

describe("the kernel's inflate", () => {
  test("stops and resumes at every byte of input and of output, with other streams in between", () => {
    const content = bytesFrom([
      ["prose", 700, 1],
      ["pattern", 600, 2],
    ]);
    for (const settings of [{ level: 0 }, { level: 6 }, { strategy: zlib.constants.Z_FIXED }]) {
      const stream = zlib.deflateRawSync(content, settings);
      const chunks = [];
      let at = 0;
      let last = { status: NEEDS_INPUT, pause: {} };
      while (last.pause) {
        const input = stream.subarray(at, at + Number(last.status === NEEDS_INPUT));
        last = inflateStretch(kernel, input, last.pause, new Uint8Array(1));
        at += last.consumed;
        if (last.output.length > 0) chunks.push(last.output);
        wasm.inflateSmall(stream, 20);
      }
      expect([sameBytes(Buffer.concat(chunks), content), chunks.length, at]).toEqual([true, 1300, stream.length]);
    }
  });

  test("judges damaged streams as zlib does", () =>
    fc.assert(
      fc.asyncProperty(contents(3000), zlibSettings, flips, chunkings, (parts, settings, changes, sizes) =>
        checkInflate(wasm, withFlips(zlib.deflateRawSync(bytesFrom(parts), settings), changes), [...sizes, 200]),
      ),
      { numRuns: 300 },
    ));

  test("never reaches into the stream before", async () => {
    const secret = prose(5000);
    const stream = zlib.deflateRawSync(secret, { dictionary: secret });
    expect(sameBytes(wasm.inflateSmall(stream, 5000, secret).output, secret)).toBe(true);
    const { output, error } = await inflated(wasm, stream);
    // zlib spells out the first byte, and takes the rest from the dictionary.
    expect([output.length, error.code]).toEqual([1, "corrupt"]);
    expect(error.message).toContain("a match starts before the data");
  });
});

describe("the kernel's deflate", () => {
  const numbers = Buffer.from(Array.from({ length: 20_000 }, (_, i) => `${i},${(i * 7919) % 1000}\n`).join(""));
  const samples = {
    prose: prose(200_000),
    numbers,
    letters: noise(100_000).map((byte) => 65 + (byte & 3)),
    bits: noise(100_000).map((byte) => 48 + (byte & 1)),
    records: new Uint8Array(new Int32Array(30_000).map((_, i) => 3 * i).buffer),
    noise: noise(100_000),
    skewed: bytesFrom([["skewed", 100_000, 5]]),
    echoes: bytesFrom([["echoes", 200_000, 5]]),
  };

  testWith("bsdtar")("is within 1.5% of bsdtar's size on each kind of data", async () => {
    const cwd = scratch(samples);
    for (const [name, content] of Object.entries(samples)) {
      run("bsdtar", ["-czf", "theirs.gz", "--format", "raw", name], { cwd });
      const theirs = fs.statSync(`${cwd}/theirs.gz`).size - GZIP_FRAMING;
      expect((await deflated(content)).length / theirs, name).toBeLessThan(1.015);
    }
  });

  test("gives less at a higher level, and stores at level 0", async () => {
    const sizes = await Promise.all(
      [0, 1, 3, 6, 9].map(async (level) => (await deflated(samples.prose, level)).length),
    );
    expect(sizes[0]).toBe(200_000 + 4 * 5);
    expect([...new Set(sizes)].sort((a, b) => b - a)).toEqual(sizes);
  });

  test("keeps codes within 15 bits when the counts ask for more", async () => {
    // Each count is over the sum of the next two, so every rare byte lies a level deeper. Noise keeps matches away.
    const content = noise(30_000).map((byte) => 128 + (byte >> 2));
    for (let value = 0, at = 0; value < 13; value++) {
      for (let i = 0; i < 1.65 ** value; i++) content[(++at * 7919) % content.length] = value;
    }
    await checkDeflate(wasm, content, 1, 0);
  });

  test("gives the same bytes whatever came before, also once its stamps have wrapped", async () => {
    const content = join(samples.echoes.subarray(0, 9000), "abc");
    const first = await deflated(content);
    await deflated(join(content, "abcabc"));
    expect(sameBytes(await deflated(content), first)).toBe(true);
    for (let i = 0; i < 2 ** 14; i++) kernel.startDeflate(0, 0, 6);
    expect(sameBytes(await deflated(content), first)).toBe(true);
  });

  test("takes contents that are larger than its memory", async () => {
    await checkDeflate(wasm, join(noise(1_100_000), samples.prose), 1, 5);
  });
});

test("the kernel's CRC is zlib's at any length and from any start", () => {
  const bytes = noise(150_000);
  fc.assert(
    fc.property(fc.nat(3000), fc.oneof(fc.nat(6000), fc.nat(147_000)), (cut, length) => {
      const crc = crc32(bytes.subarray(cut, cut + length), crc32(bytes.subarray(0, cut)));
      expect(crc).toBe(crcOf(bytes.subarray(0, cut + length)));
    }),
  );
});

describe.skipIf(coreCount() === 1)("on a worker", () => {
  const content = Buffer.concat(Array(40).fill(prose(150_000)));
  const stream = zlib.deflateRawSync(content, { level: 1 });

  async function readyCrew() {
    const crew = new Crew(2);
    crew.expect(Infinity, 1);
    await vi.waitUntil(() => crew.isReady, { timeout: 30_000, interval: 5 });
    return crew;
  }

  test("deflate gives the same bytes", async () => {
    const block = content.subarray(0, 200_000);
    const away = await (await readyCrew()).run("deflateBlock", [block], { level: 6, dictionaryLength: 0, last: true });
    const [{ data }] = await deflateMany(wasm, [block], { level: 6 });
    expect(sameBytes(away, data)).toBe(true);
  });

  test("inflate runs ahead, stops at the stream's end, and delivers all that lies before a cut", async () => {
    const crew = await readyCrew();
    const jobs = vi.spyOn(crew, "inflateOn");
    const engine = { inflate: (source) => inflateStream(kernel, crew, source) };
    const whole = await inflated(engine, inChunks(join(stream, "what follows"), [300_000]));
    expect([sameBytes(whole.output, content), whole.consumed]).toEqual([true, stream.length]);
    expect(jobs).toHaveBeenCalled();
    const cut = stream.subarray(0, -1000);
    const { output, error } = await inflated(engine, cut);
    expect(sameBytes(output, zlib.inflateRawSync(cut, { finishFlush: zlib.constants.Z_SYNC_FLUSH }))).toBe(true);
    expect(error.code).toBe("truncated");
  });

  test("a reader that stops early leaves the source alone from then on", async () => {
    const source = new Source(stream);
    for await (const _ of inflateStream(kernel, await readyCrew(), source)) break;
    const { position } = source;
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect([source.position, position < stream.length]).toEqual([position, true]);
  });
});
