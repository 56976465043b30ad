// Large streams are decoded on workers, which must change nothing but the time.
import { Worker } from "node:worker_threads";
import { coreCount } from "@raft-archive/threads";
import {
  compress,
  decompress,
  failureOf,
  flipped,
  inChunks,
  join,
  noise,
  openArchive,
  prose,
  run,
  sameBytes,
  seededRandom,
  testWith,
} from "testkit";
import { afterEach, describe, expect, test, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

/** Quick to compress, and no two stretches are alike. */
function sparse(size, spacing) {
  const bytes = new Uint8Array(size);
  const text = prose(50_000);
  for (let at = 0; at + 300 < size; at += spacing) bytes.set(text.subarray(at % 49_001).subarray(0, 300), at);
  return bytes;
}

/** All that is delivered, how it ends, and how many workers had a part in it. */
async function read(input, options) {
  const posts = vi.spyOn(Worker.prototype, "postMessage");
  posts.mockClear();
  const chunks = [];
  let failure = "none";
  try {
    for await (const entry of await openArchive(input, { readAs: "raw", ...options })) {
      for await (const chunk of entry) chunks.push(chunk);
    }
  } catch (error) {
    failure = `${error.code}: ${error.message} at ${error.offset}`;
  }
  const workers = new Set(posts.mock.contexts.filter((_, i) => posts.mock.calls[i][0].kind !== "release")).size;
  posts.mockClear();
  return { bytes: Buffer.concat(chunks), failure, workers };
}

const tool = (line, input) => run(line.split(" ")[0], ["-c", ...line.split(" ").slice(1)], { input }).stdout;
const inMembers = (line, data, size) =>
  join(...Array.from({ length: data.length / size }, (_, i) => tool(line, data.subarray(i * size, (i + 1) * size))));

describe.runIf(coreCount() > 1)("on workers", () => {
  for (const [name, line, size, spacing, memberSize, workers] of [
    ["xz blocks", "xz -0 -T2 --block-size=2200000", 11e6, 40_000, undefined, 2],
    [
      "xz blocks that state no size",
      "xz -0 -T1 --block-size=2200000 --x86 --lzma2=preset=0",
      11e6,
      40_000,
      undefined,
      2,
    ],
    ["one xz block", "xz -0 -T1", 7e6, 40_000, undefined, 1],
    ["one LZMA stream", "xz -0 --format=lzma", 8e6, 40_000, undefined, 1],
    ["lzip members", "lzip -0", 6e6, 40_000, 1e6, 2],
    ["bzip2 blocks", "bzip2 -1", 6e6, 4000, undefined, 2],
    ["bzip2 streams", "bzip2 -1", 6e6, 40_000, 1e6, 2],
    ["a zstd frame", "zstd -1", 22e6, 40_000, undefined, 1],
  ]) {
    testWith(line.split(" ")[0])(`${name}: the same bytes and the same errors as on one thread`, async () => {
      const data = sparse(size, spacing);
      const file = inMembers(line, data, memberSize ?? size);
      const whole = await read(inChunks(file, [3001]), { threads: 2 });
      expect([whole.failure, whole.workers, sameBytes(whole.bytes, data)]).toEqual(["none", workers, true]);

      const late = Math.floor(file.length * 0.93);
      for (const damaged of [flipped(file, late), file.subarray(0, late)]) {
        const [alone, helped] = [await read(damaged, { threads: 1 }), await read(damaged, { threads: 2 })];
        expect([alone.workers, alone.failure === "none", alone.bytes.length > size / 2]).toEqual([0, false, true]);
        expect([helped.failure, sameBytes(helped.bytes, alone.bytes)]).toEqual([alone.failure, true]);
      }
    });
  }

  testWith("bzip2")("a block's mark may turn up within a bzip2 block", async () => {
    // A block lists its byte values as a bitmap, and these spell the mark.
    const values = [...(0x314159265359).toString(2).padStart(48, "0")].flatMap((bit, i) =>
      bit === "1" ? [64 + i] : [],
    );
    const random = seededRandom();
    const data = new Uint8Array(3e6).fill(values[0]);
    for (let at = 0; at < data.length; at += 1 + random(60)) data[at] = values[random(values.length)];
    const { bytes, failure, workers } = await read(tool("bzip2 -1", data), { threads: 2 });
    expect([failure, workers > 0, sameBytes(bytes, data)]).toEqual(["none", true, true]);
  });

  testWith("xz")("what has arrived is delivered while the input stalls, and the reader can be left", async () => {
    const file = tool("xz -0 -T1", sparse(9e6, 40_000));
    const input = new ReadableStream({ start: (controller) => controller.enqueue(file.subarray(0, -40)) });
    const archive = await openArchive(input, { readAs: "raw" });
    let size = 0;
    for await (const chunk of await archive.next()) {
      size += chunk.length;
      if (size > 8e6) break;
    }
    await archive.close();
    expect(size).toBeGreaterThan(8e6);
  });

  testWith("xz")("a bomb behind two filters is refused soon after it passes the limit", async () => {
    const stream = tool("xz -0 -T1", new Uint8Array(2 ** 23));
    const bomb = await compress(Array(1024).fill(stream), "zstd");
    const error = await failureOf(decompress(bomb, { limits: { expansionFloor: 2e7 } }));
    expect([error.code, error.message]).toEqual(["limit", expect.stringContaining("expansion")]);
  });

  test("a small stream starts no worker", async () => {
    for (const filter of ["xz", "lzma", "lzip", "bzip2", "zstd"]) {
      const file = await compress(join(noise(1000), new Uint8Array(1e6)), filter, { level: 1, threads: 1 });
      expect(await read(file)).toMatchObject({ failure: "none", workers: 0 });
    }
  });
});
