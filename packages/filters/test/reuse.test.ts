import fs from "node:fs";
import { compress, noise, pack, raft, sameBytes, scratch } from "testkit";
import { expect, test } from "vitest";

test.each(["zstd", "xz", "lz4", "lzop"])("extraction from %s is exact while its buffers are reused", async (filter) => {
  // Each megabyte is different, and fills a buffer.
  const files = Array.from({ length: 7 }, (_, i) => ({
    path: `${i}`,
    content: Buffer.alloc(1_100_000, noise(999, i + 1)),
  }));
  const cwd = scratch({
    archive: await compress(await pack(files, { format: "tar" }), filter, { level: 1, threads: 1 }),
  });
  expect(raft(["extract", "archive", "-C", "out"], { cwd }).status).toBe(0);
  for (const { path, content } of files) expect(sameBytes(fs.readFileSync(`${cwd}/out/${path}`), content)).toBe(true);
});
