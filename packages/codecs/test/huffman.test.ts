import { Source } from "@raft-archive/core";
import fc from "fast-check";
import { failureOf, inChunks, noise } from "testkit";
import { describe, expect, test } from "vitest";
import {
  canonicalCodes,
  codeLengths,
  HuffmanTable,
  LsbBitReader,
  MsbBitReader,
} from "../src/machinery/huffman/index.ts";

const reversed = (text) => [...text].reverse().join("");
const binary = (value, width) => (width === 0 ? "" : value.toString(2).padStart(width, "0"));
const cost = (frequencies, lengths) => frequencies.reduce((sum, count, symbol) => sum + count * lengths[symbol], 0);

describe.each([
  ["msb", MsbBitReader, (text) => text],
  ["lsb", LsbBitReader, reversed],
])("%s first", (order, Reader, arrange) => {
  const bytesOfBits = (bits) =>
    Uint8Array.from(bits.match(/.{1,8}/g) ?? [], (byte) => Number.parseInt(arrange(byte.padEnd(8, "0")), 2));

  test("fields of any width are read from any chunks, and the source is left just past them", () => {
    const field = fc
      .nat(32)
      .chain((width) => fc.tuple(fc.constant(width), fc.integer({ min: 0, max: 2 ** width - 1 })));
    return fc.assert(
      fc.asyncProperty(fc.array(field, { size: "medium" }), fc.integer({ min: 1, max: 9 }), async (fields, size) => {
        const bytes = bytesOfBits(fields.map(([width, value]) => arrange(binary(value, width))).join(""));
        const source = new Source(inChunks(Uint8Array.of(...bytes, 42), [size]));
        const bits = new Reader(source);
        for (const [width, value] of fields) {
          if (!bits.has(4)) await bits.refill(4);
          expect(width <= 25 ? bits.read(width) : bits.readWide(width)).toBe(value);
        }
        bits.release();
        expect([...(await source.read(1))]).toEqual([42]);
      }),
    );
  });

  test("every symbol of a code decodes, however long", () =>
    fc.assert(
      fc.property(fc.array(fc.nat(30), { minLength: 2, maxLength: 300, size: "max" }), (exponents) => {
        const frequencies = exponents.map((exponent) => 2 ** exponent);
        const lengths = codeLengths(frequencies, 24);
        const codes = canonicalCodes(lengths);
        const table = new HuffmanTable(lengths, order);
        const bits = new Reader(bytesOfBits([...codes].map((code, symbol) => binary(code, lengths[symbol])).join("")));
        expect(table.complete).toBe(true);
        expect(exponents.map(() => bits.decode(table))).toEqual([...exponents.keys()]);
      }),
    ));

  test("a code that stands for nothing is corrupt, and a constant takes no bits", () => {
    const bits = new Reader(Uint8Array.of(0xff));
    expect(bits.decode(HuffmanTable.constant(300))).toBe(300);
    expect(bits.bitPosition).toBe(0);
    expect(() => bits.decode(new HuffmanTable([1, 2], order))).toThrow(/stands for nothing/);
  });

  test("bits past the end may be peeked at, but not consumed", async () => {
    const bits = new Reader(new Source(noise(2)));
    await bits.refill(8);
    bits.skip(16);
    expect([bits.peek(20), bits.has(8)]).toEqual([0, true]);
    bits.skip(1);
    expect([bits.has(1), bits.corrupt("odd").code]).toEqual([false, "truncated"]);
    expect((await failureOf(bits.refill(1))).code).toBe("truncated");
  });
});

test.each([[[1, 1, 1]], [[1, 2, 2, 24]], [[25]]])("the lengths %j are refused", (lengths) => {
  expect(() => new HuffmanTable(lengths, "msb")).toThrow(/impossible/);
});

test("the codes are those of the example in RFC 1951", () => {
  expect([...canonicalCodes(Uint8Array.of(3, 3, 3, 3, 3, 2, 4, 4))]).toEqual([2, 3, 4, 5, 6, 0, 14, 15]);
});

test("unused symbols get no code, and a lone one gets one bit", () => {
  expect([...codeLengths([0, 9, 0], 15)]).toEqual([0, 1, 0]);
});

test("no other lengths within the limit are cheaper", () => {
  const cheapest = (frequencies, limit, room = 1) => {
    if (room < 0) return Infinity;
    if (frequencies.length === 0) return 0;
    const withLength = (length) => frequencies[0] * length + cheapest(frequencies.slice(1), limit, room - 2 ** -length);
    return Math.min(...Array.from({ length: limit }, (_, i) => withLength(i + 1)));
  };
  const frequency = fc.integer({ min: 1, max: 12 }).map((n) => n ** 3);
  fc.assert(
    fc.property(fc.array(frequency, { minLength: 2, maxLength: 7 }), fc.constantFrom(3, 4), (frequencies, limit) => {
      const lengths = codeLengths(frequencies, limit);
      expect(Math.max(...lengths)).toBeLessThanOrEqual(limit);
      expect(cost(frequencies, lengths)).toBe(cheapest(frequencies, limit));
    }),
  );
});
