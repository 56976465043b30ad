import { convert, failureOf, inChunks, join, MemoryOutput, openArchive, pack, raft, scratch } from "testkit";
import { describe, expect, test } from "vitest";
import { unpack } from "../../raft-archive/src/index.ts";

const GIB = 1024 ** 3;
const BLOCK = 128 * 1024;

/** A zstd frame of `head` and then zeros, in blocks that each repeat one byte. */
function zerosInZstd(length, head = "") {
  const block = (size, type, isLast) => new Uint8Array(Uint32Array.of((size << 3) | (type << 1) | isLast).buffer, 0, 3);
  const run = join(block(BLOCK, 1, 0), "\0");
  const runs = Buffer.alloc((length / BLOCK) * run.length, run);
  return join("\x28\xb5\x2f\xfd\x00\x38", block(head.length, 0, 0), head, runs, block(0, 0, 1));
}

/** A raft whose one file states `size`. Its content stops short, so only a refusal ahead gives a "limit" error. */
const stating = (size) => zerosInZstd(8 * BLOCK, `RAFT/1\n\nimage\n${size}\n`);

async function lengthOf(input, options) {
  let length = 0;
  for await (const entry of await openArchive(input, options)) for await (const chunk of entry) length += chunk.length;
  return length;
}

const codeOf = async (promise) => (await failureOf(promise)).code;

describe("the expansion limit", () => {
  test("lets a disk image stream from behind one compressor", async () => {
    expect(await lengthOf(zerosInZstd(GIB + BLOCK))).toBe(GIB + BLOCK);
  });

  test("refuses by the stated size, at 64 GiB for what streams", async () => {
    expect(await codeOf(lengthOf(stating(64 * GIB)))).toBe("truncated");
    expect(await codeOf(lengthOf(stating(64 * GIB + 1)))).toBe("limit");
  });

  test("stays at 1 GiB behind two filters, and for what is gathered in memory", async () => {
    const image = stating(2 * GIB);
    const nested = await pack([{ path: "a", content: image }], { format: "raw", filters: ["gzip"] });
    expect(await codeOf(lengthOf(nested))).toBe("limit");
    expect(await codeOf(unpack(image))).toBe("limit");
    expect(await codeOf((await (await openArchive(image)).next()).bytes())).toBe("limit");
    expect(await codeOf(convert(image, new MemoryOutput(), { format: "tar" }))).toBe("limit");
  });

  test("has the caller's floor everywhere", async () => {
    const image = zerosInZstd(64 * BLOCK);
    expect(await codeOf(lengthOf(image, { limits: { expansionFloor: 32 * BLOCK } }))).toBe("limit");
    expect(await codeOf(unpack(stating(2 * GIB), { limits: { expansionFloor: 3 * GIB } }))).toBe("truncated");
  });
});

describe("limits.totalSize", () => {
  const FILES = ["a", "b"].map((path) => ({ path, content: "x".repeat(50) }));

  test.each(["tar", "tar.gz", "zip", "7z"])(
    "counts all contents of %s, from bytes and from a stream",
    async (format) => {
      const bytes = await pack(FILES, { format });
      for (const input of [() => bytes, () => inChunks(bytes, [100])]) {
        expect(await lengthOf(input(), { limits: { totalSize: 100 } })).toBe(100);
        const error = await failureOf(lengthOf(input(), { limits: { totalSize: 99 } }));
        expect(error).toMatchObject({ code: "limit", hint: expect.stringContaining("--max-total-size") });
      }
    },
  );

  test("ends an endless zip before it fills the disk", async () => {
    const block = new Uint8Array(BLOCK);
    async function* endless() {
      yield await pack(FILES, { format: "zip" });
      for (;;) yield block;
    }
    expect(await codeOf(lengthOf(endless(), { limits: { totalSize: 100, entries: 10 } }))).toBe("limit");
  });

  test("holds where no size is stated, and ends the command", () => {
    const cwd = scratch({ "image.zst": zerosInZstd(GIB) });
    const { status, stderr } = raft(["extract", "image.zst", "--max-total-size", "1M"], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining("over the limit of 1048576 bytes in all")]);
  });
});
