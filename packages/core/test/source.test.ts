import fc from "fast-check";
import { bytesOf, failureOf, gather, inChunks, noise, textOf } from "testkit";
import { expect, test } from "vitest";
import { Source } from "../src/index.ts";

const data = noise(60_000).map((byte) => byte & 63);
const lineAt = (at, most) => data.subarray(at, Math.min(data.indexOf(10, at) + 1 || Infinity, at + most));

test("any run of calls sees the same bytes, seekable or in any chunks", async () => {
  const step = fc.tuple(
    fc.constantFrom("peek", "read", "skip", "chunks", "peekLine"),
    fc.integer({ min: 1, max: 2000 }),
  );
  const sizes = fc.option(fc.array(fc.integer({ min: 1, max: 5000 }), { minLength: 1 }));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 25 }), sizes, async (steps, chunks) => {
      const source = new Source(chunks ? inChunks(data, chunks) : data);
      const seen = [];
      let at = 0;
      for (const [call, length] of steps) {
        const result = await (call === "chunks" ? gather(source.chunks(length)) : source[call](length));
        if (call !== "skip")
          seen.push([result, call === "peekLine" ? lineAt(at, length) : data.subarray(at, at + length)]);
        if (!call.startsWith("peek")) at += length;
        expect(source.position).toBe(at);
      }
      // Compared last, since bytes that were handed out must stay as they were.
      for (const [got, wanted] of seen) expect(Buffer.compare(got, wanted)).toBe(0);
    }),
  );
});

test.each([700, 17_000, 25_000])("reads of %i bytes straddle large chunks", async (length) => {
  const source = new Source(inChunks(data, [1000, 20_001, 38_999]));
  const pieces = [];
  while (await source.fill(length)) pieces.push(await source.read(length));
  pieces.push(await gather(source.chunks()));
  expect(Buffer.compare(await gather(pieces), data)).toBe(0);
});

test.each(["read", "skip"])("%s past the end is a truncation that sticks", async (call) => {
  for (const source of [new Source(bytesOf("abc")), new Source(inChunks(bytesOf("abc")))]) {
    const error = await failureOf((async () => source[call](5))());
    expect(error).toMatchObject({ code: "truncated", offset: 3 });
    expect(await failureOf(source.fill(9))).toBe(error);
  }
});

test("a slice is independent, bounded and counts from its start", async () => {
  const source = new Source(bytesOf("0123456789"));
  const slice = source.slice(2, 3);
  expect(textOf(await gather(slice.chunks()))).toBe("234");
  expect([slice.position, source.position]).toEqual([3, 0]);
  expect(() => source.slice(8, 3)).toThrow(/truncated/);
  expect(() => source.readAt(-1, 1)).toThrow(/outside/);
});
