import { DEFAULT_LIMITS, Source } from "@raft-archive/core";
import fc from "fast-check";
import { failureOf, gather, inChunks, join, noise, prose, run, sameBytes, testWith, textOf } from "testkit";
import { expect, test } from "vitest";
import { blockCrc } from "../src/compressors/bzip2/crc.ts";
import { undoRandomising } from "../src/compressors/bzip2/decoder/randomised.ts";
import { BitWriter } from "../src/compressors/bzip2/encoder/bit-writer.ts";
import { writeBlock } from "../src/compressors/bzip2/encoder/block-writer.ts";
import { sortRotations } from "../src/compressors/bzip2/encoder/rotations.ts";
import { sortSuffixes } from "../src/compressors/bzip2/encoder/suffix-sort.ts";
import { BLOCK_MARK, END_MARK } from "../src/compressors/bzip2/format.ts";
import { decodeBzip2Stream } from "../src/compressors/bzip2/index.ts";

const options = { limits: DEFAULT_LIMITS };
const periodic = fc
  .tuple(fc.array(fc.nat(2), { minLength: 1, maxLength: 60 }), fc.integer({ min: 1, max: 9 }), fc.array(fc.nat(2)))
  .map(([period, times, tail]) => Uint8Array.from([...Array(times).fill(period).flat(), ...tail.slice(4)]));

/** A stream of one block, which is written as it is given. */
function streamOf(block, crc, level = 9) {
  const bits = new BitWriter();
  bits.writeMark(BLOCK_MARK, crc);
  writeBlock(bits, block);
  bits.writeMark(END_MARK, crc);
  return join(`BZh${level}`, bits.finish().bytes);
}

test("suffixes and rotations are in the order that comparing them gives", () =>
  fc.assert(
    fc.property(periodic, (text) => {
      const starts = [...text.keys()];
      const suffixes = starts.toSorted((a, b) => Buffer.compare(text.subarray(a), text.subarray(b)));
      expect([...sortSuffixes(text, 3)]).toEqual(suffixes);
      const rotations = starts.map((at) => join(text.subarray(at), text.subarray(0, at))).sort(Buffer.compare);
      const { lastBytes, origin } = sortRotations(text);
      expect([...lastBytes]).toEqual(rotations.map((rotation) => rotation.at(-1)));
      expect(rotations[origin]).toEqual(text);
    }),
    { numRuns: 200 },
  ));

test("the source is left just past the stream", async () => {
  const text = prose(300).filter((byte, i, all) => byte !== all[i - 1]);
  const source = new Source(inChunks(join(streamOf(text, blockCrc(text)), "next")));
  expect(await gather(decodeBzip2Stream(source, options))).toEqual(text);
  expect(textOf(await source.read(4))).toBe("next");
});

testWith("bzip2")("a randomised block reads as bzip2 reads it", async () => {
  // Long enough for the gaps to repeat, and free of runs.
  const content = noise(300_000).map((byte, i) => (byte & 0x7e) | (i % 2 ? 0x80 : 0));
  const scrambled = content.slice();
  undoRandomising(scrambled);
  const stream = streamOf(scrambled, blockCrc(content));
  stream[14] |= 0x80;
  expect(sameBytes(run("bzip2", ["-dc"], { input: stream }).stdout, content)).toBe(true);
  expect(sameBytes(await gather(decodeBzip2Stream(new Source(stream), options)), content)).toBe(true);
});

test("a block that is longer than its level allows is corrupt", async () => {
  const stream = streamOf(new Uint8Array(100_001), 0, 1);
  expect((await failureOf(gather(decodeBzip2Stream(new Source(stream), options)))).message).toMatch(
    /block is too long/,
  );
});
