import { DEFAULT_LIMITS } from "@raft-archive/core";
import fc from "fast-check";
import { bytesOf, join, noise, sameBytes, seededRandom, textOf } from "testkit";
import { expect, test } from "vitest";
import { OutputWindow } from "../src/machinery/window/index.ts";

test("literals and matches give what a plain array gives, over several laps and whenever they are taken", () => {
  const supply = noise(20_000);
  fc.assert(
    fc.property(fc.constantFrom(100, 32_768, 262_144, 300_001), fc.nat(), (size, seed) => {
      const random = seededRandom(seed);
      const window = new OutputWindow(size);
      const expected = new Uint8Array(820_000);
      const taken = [];
      let at = 0;
      while (at < 800_000) {
        const length = random(random(3) ? 40 : supply.length);
        if (at === 0 || random(4) === 0) {
          window.literal(length & 0xff);
          window.append(supply.subarray(0, length));
          expected[at++] = length;
          expected.set(supply.subarray(0, length), at);
          at += length;
        } else {
          const distance = Math.min([1 + random(9), 1 + random(size), size][random(3)], at);
          window.copy(distance, length);
          for (const end = at + length; at < end; at++) expected[at] = expected[at - distance];
        }
        if (random(100) === 0) taken.push(window.take());
      }
      expect(window.total).toBe(at);
      expect(sameBytes(join(...taken, window.take()), expected.subarray(0, at))).toBe(true);
    }),
  );
});

test.each([
  [8, 0],
  [8, 4],
  [2, 3],
])("in a window of %i after three bytes, a distance of %i is corrupt", (size, distance) => {
  const window = new OutputWindow(size);
  window.append(bytesOf("abc"));
  expect(() => window.copy(distance, 1)).toThrow(/outside the window/);
});

test("a preset byte lies before the start", () => {
  const window = new OutputWindow(8, { preset: 0x2e });
  window.literal(0x61);
  window.copy(3, 7);
  expect(textOf(window.take())).toBe("a..a..a.");
});

test("the memory limit counts the data seen, not the stated size", () => {
  const window = new OutputWindow(2 ** 40, { limits: { ...DEFAULT_LIMITS, decoderMemory: 100_000 } });
  window.append(new Uint8Array(50_000));
  expect(() => window.copy(1, 100_000)).toThrow(/decoder memory/);
});
