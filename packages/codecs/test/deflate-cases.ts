// Inputs and checks that the deflate tests and the kernel's fuzzer share. zlib is the judge.
import zlib from "node:zlib";
import { Source } from "@raft-archive/core";
import fc from "fast-check";
import { inChunks, join, noise, prose, sameBytes, seededRandom } from "testkit";
import { expect } from "vitest";
import { deflateMany, inflateMany } from "../src/compressors/deflate/index.ts";

const KINDS = {
  prose,
  noise,
  zeros: (length) => new Uint8Array(length),
  /** Matches that overlap themselves, at every short distance. */
  pattern(length, seed) {
    const unit = noise(1 + (seed % 40), seed);
    return new Uint8Array(length).map((_, i) => unit[i % unit.length]);
  },
  /** Each value is far rarer than the one before, which makes codes of every length. */
  skewed(length, seed) {
    const random = seededRandom(seed);
    return new Uint8Array(length).map(() => -Math.log((1 + random(1e9)) / 1e9) * (1 + (seed % 9)));
  },
  /** Copies of every length from every distance, up to and past the window's. */
  echoes(length, seed) {
    const random = seededRandom(seed);
    const bytes = noise(length, seed);
    for (let at = 1; at < length; at += random(4)) {
      const distance = Math.min(at, random(10) ? 1 + random(2 << random(15)) : 32_767 + random(3));
      for (const end = Math.min(length, at + 1 + random(2 << random(9))); at < end; at++)
        bytes[at] = bytes[at - distance];
    }
    return bytes;
  },
};

export function contents(longest) {
  const length = fc.oneof(fc.nat(40), fc.nat(2000), fc.nat(longest));
  const part = fc.tuple(fc.constantFrom(...Object.keys(KINDS)), length, fc.integer({ min: 1, max: 1e6 }));
  return fc.array(part, { minLength: 1, maxLength: 3 });
}

export const bytesFrom = (parts) => join(...parts.map(([kind, length, seed]) => KINDS[kind](length, seed)));

export const levels = fc.nat(9);
export const zlibSettings = fc.record({ level: levels, memLevel: fc.integer({ min: 1, max: 9 }), strategy: fc.nat(4) });
export const chunkings = fc.array(
  fc.integer({ min: 0, max: 16 }).chain((bits) => fc.integer({ min: 1, max: 2 ** bits })),
  {
    minLength: 1,
  },
);
/** Places to change, most of them in the first header, and what to change them by. */
export const flips = fc.array(fc.tuple(fc.oneof(fc.nat(80), fc.nat()), fc.integer({ min: 1, max: 255 })), {
  minLength: 1,
  maxLength: 3,
});

export function withFlips(stream, changes) {
  const copy = Uint8Array.from(stream);
  for (const [at, mask] of changes) copy[at % copy.length] ^= mask;
  return copy;
}

export const crcOf = (bytes) => zlib.gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();

/** What a reader gets: the output so far, and where the stream ended or how it failed. */
export async function inflated(engine, input) {
  const source = new Source(input);
  const chunks = [];
  try {
    for await (const chunk of engine.inflate(source)) chunks.push(chunk.slice());
    return { output: Buffer.concat(chunks), consumed: source.position };
  } catch (error) {
    return { output: Buffer.concat(chunks), error };
  }
}

function byZlib(stream) {
  try {
    const { buffer, engine } = zlib.inflateRawSync(stream, { info: true });
    return { output: buffer, consumed: engine.bytesWritten };
  } catch {
    return undefined;
  }
}

/** Every way to inflate agrees with zlib on whether `stream` is sound, on its content and on where it ends. */
export async function checkInflate(engine, stream, sizes) {
  const expected = byZlib(stream);
  const streamed = await inflated(engine, inChunks(stream, sizes));
  const small = engine.inflateSmall(stream, expected?.output.length ?? 1e6);
  if (!expected) {
    expect(streamed.error?.name).toBe("ArchiveError");
    expect(["corrupt", "truncated"]).toContain(streamed.error.code);
    expect(small).toBeUndefined();
    return;
  }
  const { output, consumed } = expected;
  const member = { data: stream.subarray(0, consumed), size: output.length, crc: crcOf(output) };
  const [batched] = await inflateMany(engine, [member]);
  expect([streamed.error, streamed.consumed, small?.consumed]).toEqual([undefined, consumed, consumed]);
  expect([streamed.output, small.output, batched].map((bytes) => sameBytes(bytes, output))).toEqual([true, true, true]);
}

/** zlib reads `content` back, deflated whole and as two blocks that meet at `cut`. */
export async function checkDeflate(engine, content, level, cut) {
  const [first, second] = [content.subarray(0, cut), content.subarray(cut)];
  const blocks = await Promise.all([
    engine.deflate(first, { level, dictionary: new Uint8Array(0), last: false }),
    engine.deflate(second, { level, dictionary: first.subarray(-32_768), last: true }),
  ]);
  const [whole] = await deflateMany(engine, [content], { level });
  expect(whole.crc).toBe(crcOf(content));
  for (const stream of [join(...blocks), whole.data]) {
    const { output, consumed } = byZlib(stream);
    expect([sameBytes(output, content), consumed]).toEqual([true, stream.length]);
  }
  return whole.data;
}
