import { seededRandom } from "testkit";
import { test } from "vitest";
import { decodeReduce } from "../src/decompressors/reduce/index.ts";
import { BitList, expectDecodes, expectSturdy, randomSteps } from "./zip-methods.ts";

const ESCAPE = 144;
/** For each size of a set of followers, the bits in an index. */
const INDEX_BITS = { 0: 0, 1: 1, 2: 1, 3: 2, 4: 2, 5: 3, 17: 5, 32: 5 };

function reduced(count, factor) {
  const longestShort = 0xff >> factor;
  // A match of three bytes from close by would read as an escaped 144.
  const range = { shortest: 4, longest: longestShort + 258, farthest: 256 << factor };
  const { steps, content } = randomSteps(seededRandom(count), count, range);
  const bytes = steps.flatMap(({ literal, length, distance }) => {
    if (!length) return literal === ESCAPE ? [ESCAPE, 0] : [literal];
    const short = Math.min(length - 3, longestShort);
    const more = short === longestShort ? [length - 3 - short] : [];
    return [ESCAPE, (((distance - 1) >> 8) << (8 - factor)) | short, ...more, (distance - 1) & 0xff];
  });
  const sizes = Object.keys(INDEX_BITS).map(Number);
  const followersOf = (byte) => Array.from({ length: sizes[byte - 139] ?? 0 }, (_, i) => 140 + i);
  const bits = new BitList();
  for (let byte = 255; byte >= 0; byte--) {
    bits.put(followersOf(byte).length, 6);
    for (const follower of followersOf(byte)) bits.put(follower, 8);
  }
  for (const [i, byte] of bytes.entries()) {
    const followers = followersOf(bytes[i - 1] ?? 0);
    if (followers.includes(byte)) bits.put(0, 1).put(followers.indexOf(byte), INDEX_BITS[followers.length]);
    else bits.put(1, Math.sign(followers.length)).put(byte, 8);
  }
  return { data: bits.bytes(), content, decode: (source) => decodeReduce(source, { factor, size: content.length }) };
}

test.each([1, 2, 3, 4])("decodes factor %i", (factor) => {
  const { data, content, decode } = reduced(3000, factor);
  return expectDecodes(decode, data, content);
});

test("cut and damaged input", () => {
  const { data, decode } = reduced(20, 4);
  return expectSturdy(decode, data);
});
