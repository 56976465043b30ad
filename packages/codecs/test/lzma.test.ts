import fs from "node:fs";
import { DEFAULT_LIMITS, Sink, Source } from "@raft-archive/core";
import fc from "fast-check";
import { failureOf, gather, inChunks, join, noise, prose, run, sameBytes, scratch, testWith, textOf } from "testkit";
import { expect, test } from "vitest";
import { Compressor } from "../src/compressors/lzma/encode/compressor.ts";
import {
  createLzma2Encoder,
  createLzmaEncoder,
  decodeLzma,
  decodeLzma2,
  lzmaProperties,
} from "../src/compressors/lzma/index.ts";

const limits = DEFAULT_LIMITS;
const text = prose(20_000);
const withXz = testWith("xz");
const rawXz = (input, filter) => run("xz", ["-c", "--format=raw", filter], { input }).stdout;

async function encode(create, input) {
  const output = [];
  const sink = new Sink((chunk) => void output.push(chunk));
  const encoder = await create(sink);
  await encoder.write(input);
  await encoder.finish();
  await sink.flush();
  return { ...encoder, coded: join(...output) };
}

/** 7-Zip leaves out the end marker on request, and allows context bits that xz does not. */
function unmarkedLzma(input, settings = "") {
  const cwd = scratch({ data: input });
  run("7z", ["a", "-tzip", `-mm=LZMA:eos=off${settings}`, "data.zip", "data"], { cwd });
  const zip = fs.readFileSync(`${cwd}/data.zip`);
  const start = 30 + zip.readUint16LE(26) + zip.readUint16LE(28);
  const data = join(zip.subarray(start, start + zip.readUint32LE(18)));
  return { properties: data.subarray(4, 9), coded: data.subarray(9) };
}

/** Literals, runs and copies from near and far, so that every kind of packet turns up. */
const patchwork = fc
  .array(fc.tuple(fc.nat(2), fc.nat(600), fc.integer({ min: 1, max: 5000 })), { maxLength: 40, size: "max" })
  .map((patches) => {
    const bytes = [];
    for (const [kind, length, distance] of patches) {
      if (kind === 0) bytes.push(...noise(length % 40, distance));
      else for (let i = 0; i < length; i++) bytes.push(bytes.at(-(kind === 1 ? distance : 1 + (distance % 9))) ?? 7);
    }
    return Uint8Array.from(bytes);
  });
const chunkSizes = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1 });

test("any data at any level comes back from LZMA, and the source is left just past the stream", async () => {
  await fc.assert(
    fc.asyncProperty(patchwork, fc.nat(6), chunkSizes, fc.boolean(), async (data, level, sizes, knowsSize) => {
      const { coded, properties } = await encode((sink) => createLzmaEncoder(sink, { level, pace() {} }), data);
      const source = new Source(inChunks(join(coded, "next"), sizes));
      const size = knowsSize ? data.length : undefined;
      expect(sameBytes(await gather(decodeLzma(source, { properties, size, limits })), data)).toBe(true);
      expect(textOf(await gather(source.chunks()))).toBe("next");
    }),
  );
});

test("any data at any level comes back from LZMA2, and the source is left just past the stream", async () => {
  await fc.assert(
    fc.asyncProperty(patchwork, fc.nat(9), chunkSizes, async (data, level, sizes) => {
      const { coded, dictionaryByte } = await encode((sink) => createLzma2Encoder(sink, { level }), data);
      const source = new Source(inChunks(join(coded, "next"), sizes));
      expect(sameBytes(await gather(decodeLzma2(source, { dictionaryByte, limits })), data)).toBe(true);
      expect(textOf(await gather(source.chunks()))).toBe("next");
    }),
  );
});

withXz("matches that cross the end of a small dictionary are copied whole", async () => {
  await fc.assert(
    fc.asyncProperty(patchwork, async (data) => {
      const source = new Source(rawXz(data, "--lzma2=dict=4096"));
      expect(sameBytes(await gather(decodeLzma2(source, { dictionaryByte: 0, limits })), data)).toBe(true);
    }),
  );
});

withXz("a match may reach exactly as far as the dictionary, and no further", async () => {
  const decode = (period) => {
    const coded = rawXz(join(...Array(4).fill(noise(period))), "--lzma1=dict=8192");
    return gather(decodeLzma(new Source(coded), { properties: lzmaProperties(4096), limits }));
  };
  expect(sameBytes((await decode(4096)).subarray(-4096), noise(4096))).toBe(true);
  expect((await failureOf(decode(4097))).message).toMatch("outside the dictionary");
});

withXz("xz reads one raw LZMA2 stream of several blocks", async () => {
  const data = join(text, new Uint8Array(2_200_000), text);
  const { coded, dictionaryByte } = await encode((sink) => createLzma2Encoder(sink, { level: 0 }), data);
  expect(dictionaryByte).toBe(12);
  expect(sameBytes(run("xz", ["-d", "--format=raw", "--lzma2=dict=256KiB"], { input: coded }).stdout, data)).toBe(true);
});

test("the LZMA encoder offers the event loop a turn every few kilobytes of one large write", async () => {
  let turns = 0;
  await encode((sink) => createLzmaEncoder(sink, { level: 0, pace: () => void turns++ }), text);
  expect(text.length / turns).toBeLessThan(5000);
});

testWith("7z")("a stream with no end marker is read by its size, with any context bits", async () => {
  for (const settings of ["", ":lc8:lp4:pb4", ":lc0:lp0:pb0"]) {
    const { coded, properties } = unmarkedLzma(text, settings);
    const source = new Source(join(coded, "next"));
    expect(sameBytes(await gather(decodeLzma(source, { properties, size: text.length, limits })), text)).toBe(true);
    expect(source.position).toBe(coded.length);
  }
});

testWith("7z")("a stream with no end marker is an error if it is cut anywhere or has no size", async () => {
  const { coded, properties } = unmarkedLzma(text.subarray(0, 400));
  const codeOf = async (bytes, size) =>
    (await failureOf(gather(decodeLzma(new Source(bytes), { properties, size, limits })))).code;
  for (let length = 0; length < coded.length; length++) {
    expect(await codeOf(coded.subarray(0, length), 400)).toBe("truncated");
  }
  expect(await codeOf(coded, undefined)).toBe("truncated");
});

withXz("a stated size must be the true one", async () => {
  const decoders = [
    (size) => decodeLzma(new Source(rawXz(text, "--lzma1")), { properties: lzmaProperties(65536), size, limits }),
    (size) => decodeLzma2(new Source(rawXz(text, "--lzma2")), { dictionaryByte: 8, size, limits }),
  ];
  for (const decode of decoders) {
    expect((await failureOf(gather(decode(text.length + 1)))).message).toMatch("ends before its stated size");
    expect((await failureOf(gather(decode(text.length - 1)))).message).toMatch("past its stated size");
    expect((await failureOf(gather(decode(0)))).message).toMatch("past its stated size");
  }
});

withXz("the memory limit counts the dictionary that is used, not the one that is declared", async () => {
  const coded = rawXz(new Uint8Array(300_000), "--lzma2=preset=0");
  const decode = (dictionaryByte, decoderMemory) =>
    gather(decodeLzma2(new Source(coded), { dictionaryByte, limits: { ...limits, decoderMemory } }));
  expect((await decode(40, 300_000)).length).toBe(300_000);
  expect((await failureOf(decode(40, 299_999))).code).toBe("limit");
  expect((await decode(10, 128 * 1024)).length).toBe(300_000);
});

test.each([
  ["\x03", "no known kind"],
  ["\x02\0\0a\0", "does not begin a dictionary"],
  ["\x01\0\0a\xa0\0\0\0\x05\0\0\0\0\0\0\0", "has no properties"],
  ["\xe0\0\0\0\x05\xe1", "properties are not valid"],
  ["\xe0\0\0\0\x05\x08", "properties are not valid"],
  ["\xe0\0\0\0\x02\x5d\0\0\0\0", "too short"],
  ["\xe0\0\0\0\x05\x5d\x01\0\0\0\0\0\0", "first bytes"],
  ["\xe0\0\0\0\x06\x5d\0\0\0\0\0\0\0\0", "stated size"],
  ["\xe0\0\x40\0\x05\x5d\0\0\0\0\0\0\0", "stated size"],
  ["\xe0\0\0\0\x05\x5d\0\xc0\0\0\0\0\0", "outside the dictionary"],
])("the LZMA2 chunks %j are refused: %s", async (chunks, cause) => {
  const error = await failureOf(gather(decodeLzma2(new Source(join(chunks)), { dictionaryByte: 0, limits })));
  expect([error.code, error.message]).toEqual(["corrupt", expect.stringContaining(cause)]);
});

test.each([true, false])(
  "the same matches are found after two gibibytes as at the start (trees: %s)",
  async (thorough) => {
    const codedFrom = async (origin) => {
      const compressor = await Compressor.open(
        { dictionarySize: 4096, thorough, niceLength: 32, depth: 8 },
        text.length,
        origin,
      );
      compressor.add(text);
      while (compressor.position < 9000) compressor.advance(9000);
      compressor.slide(4096);
      while (compressor.position < compressor.end) compressor.advance(compressor.end);
      return compressor.finish();
    };
    expect(sameBytes(await codedFrom(2 ** 31 - 100), await codedFrom(0))).toBe(true);
  },
);
